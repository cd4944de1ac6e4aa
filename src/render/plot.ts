import { schemeTableau10 } from 'd3-scale-chromatic';
import { checkArray, checkOptions, checkPointCount, checkValues, show } from '../numerics/checks.js';
import { areaOf, drawAxes, linearAxis, logAxis, type Axis } from './axes.js';
import { element, label, page, pixels, stroke } from './svg.js';

/** One curve of a plot. */
export interface Series {
  /** Its name in the legend. */
  label?: string;
  /** The x coordinates of its points. */
  x: ArrayLike<number>;
  /** The y coordinates of its points. */
  y: ArrayLike<number>;
}

/** Options of {@link plotSvg}. */
export interface PlotOptions {
  /** A title to write above the plot. */
  title?: string;
  /** The title of the x axis. */
  xLabel?: string;
  /** The title of the y axis. */
  yLabel?: string;
  /** Whether the x axis is logarithmic. Values that are not positive are then left out. */
  logX?: boolean;
  /** Whether the y axis is logarithmic. Values that are not positive are then left out. */
  logY?: boolean;
}

const WIDTH = 680;
const [LEFT, RIGHT, TOP, BOTTOM] = [80, 656, 40, 380];
const MOST_MARKERS = 24;
const LETTER_WIDTH = 7.6;

/**
 * Draws curves, such as errors against time, and returns the SVG document.
 *
 * @example
 * ```ts
 * import { writeFileSync } from 'node:fs';
 * import { plotSvg } from 'trivortex/render';
 *
 * const errors = { label: 'order 2', x: [0.1, 0.05, 0.025], y: [4e-2, 1e-2, 2.5e-3] };
 * writeFileSync('errors.svg', plotSvg([errors], { xLabel: 'h', logX: true, logY: true }));
 * ```
 */
export function plotSvg(series: readonly Series[], options: PlotOptions = {}): string {
  checkOptions('plotSvg', options, ['title', 'xLabel', 'yLabel', 'logX', 'logY']);
  if (!Array.isArray(series))
    throw new TypeError(`series must be an array of { x, y }, but is ${show(series)}.`);
  const { title = '', xLabel = '', yLabel = '', logX = false, logY = false } = options;
  const curves = series.map((curve: Series, i) => {
    checkOptions(`series[${i}]`, curve, ['label', 'x', 'y']);
    checkArray(`series[${i}].x`, curve.x);
    checkPointCount(`series[${i}]`, curve.x.length);
    for (const key of ['x', 'y'] as const)
      checkValues(`series[${i}].${key}`, curve[key], curve.x.length, 'one value for each x');
    return Array.from(curve.x, (x, k) => [x, curve.y[k]]).filter(
      ([x, y]) => (!logX || x > 0) && (!logY || y > 0),
    );
  });
  const all = curves.flat();
  if (all.length === 0)
    throw new RangeError('There is nothing to plot: no points, or none above zero on a logarithmic axis.');
  const x = axisOver(
    all.map((point) => point[0]),
    [LEFT, RIGHT],
    logX,
  );
  const y = axisOver(
    all.map((point) => point[1]),
    [BOTTOM, TOP],
    logY,
  );

  const { width, height } = areaOf(x, y);
  const grid = [
    ...x.ticks.map(([value]) => `M${pixels(x.scale(value))} ${TOP}v${height}`),
    ...y.ticks.map(([value]) => `M${LEFT} ${pixels(y.scale(value))}h${width}`),
  ];
  const drawn = curves.map((curve, i) => {
    const places = curve.map((point) => [pixels(x.scale(point[0])), pixels(y.scale(point[1]))]);
    const markers =
      places.length > MOST_MARKERS
        ? []
        : places.map(([cx, cy]) => element('circle', { cx, cy, r: 3.5, fill: colorOf(i) }));
    return (places.length ? stroke(`M${places.join('L')}`, colorOf(i), 2) : '') + markers.join('');
  });
  const legend = drawLegend(series);
  return page(
    WIDTH,
    legend.bottom,
    1,
    stroke(grid.join(''), '#e3e6ea', 1),
    drawAxes(x, y, xLabel, yLabel),
    label(title, LEFT, TOP - 14, 'start', { 'font-size': 15 }),
    ...drawn,
    legend.markup,
  );
}

function colorOf(index: number): string {
  return schemeTableau10[index % schemeTableau10.length];
}

function axisOver(values: number[], range: [number, number], log: boolean): Axis {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  if (log) return logAxis(low < high ? [low, high] : [low / 2, high * 2], range);
  const margin = low < high ? 0 : Math.abs(low) / 10 || 1;
  return linearAxis([low - margin, high + margin], range, true);
}

/** The legend flows below the plot, where it hides no curve. */
function drawLegend(series: readonly Series[]): { markup: string; bottom: number } {
  let [x, y, markup] = [LEFT, BOTTOM + 66, ''];
  series.forEach(({ label: name }, i) => {
    if (name === undefined) return;
    const width = 44 + LETTER_WIDTH * String(name).length;
    if (x > LEFT && x + width > WIDTH) [x, y] = [LEFT, y + 20];
    markup += stroke(`M${pixels(x)} ${y - 4}h20`, colorOf(i), 3) + label(name, x + 26, y, 'start');
    x += width;
  });
  return { markup, bottom: markup ? y + 16 : BOTTOM + 52 };
}
