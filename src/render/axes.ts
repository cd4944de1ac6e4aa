import { scaleLinear, scaleLog, type ScaleContinuousNumeric } from 'd3-scale';
import { element, INK, label, pixels, stroke } from './svg.js';

/** Maps values to page units, and knows its ticks. */
export interface Axis {
  scale: ScaleContinuousNumeric<number, number>;
  ticks: [value: number, text: string][];
}

export function linearAxis(domain: [number, number], range: [number, number], nice = false): Axis {
  const scale = scaleLinear(domain, range);
  if (nice) scale.nice(6);
  const size = Math.max(...scale.domain().map(Math.abs));
  const format = scale.tickFormat(6, size >= 1e5 || size < 1e-2 ? '~e' : '~f');
  const ticks = scale.ticks(Math.min(6, Math.abs(range[1] - range[0]) / 45));
  return { scale, ticks: ticks.map((value) => [value, value === 0 ? '0' : format(value)]) };
}

export function logAxis(domain: [number, number], range: [number, number]): Axis {
  const scale = scaleLog(domain, range).nice();
  const [low, high] = scale.domain().map((value) => Math.round(Math.log10(value)));
  const ticks: Axis['ticks'] = [];
  for (let power = low; power <= high; power += Math.ceil((high - low) / 8) || 1) {
    const exponent = [...String(power)].map((digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)] ?? '⁻').join('');
    ticks.push([10 ** power, `10${exponent}`]);
  }
  return { scale, ticks };
}

/** The rectangle that two axes span. */
export function areaOf(x: Axis, y: Axis): { x: number; y: number; width: number; height: number } {
  const [left, right] = x.scale.range();
  const [bottom, top] = y.scale.range();
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** The frame with its ticks and titles. */
export function drawAxes(x: Axis, y: Axis, xTitle: string, yTitle: string): string {
  const area = areaOf(x, y);
  const bottom = area.y + area.height;
  const [left, middle] = [Math.max(18, area.x - 62), area.y + area.height / 2];
  return [
    element('rect', { ...area, fill: 'none', stroke: INK }),
    ...x.ticks.map(
      ([value, text]) =>
        stroke(`M${pixels(x.scale(value))} ${bottom}v5`, INK, 1) +
        label(text, x.scale(value), bottom + 20, 'middle'),
    ),
    ...y.ticks.map(
      ([value, text]) =>
        stroke(`M${area.x} ${pixels(y.scale(value))}h-5`, INK, 1) +
        label(text, area.x - 8, y.scale(value) + 4.5, 'end'),
    ),
    label(xTitle, area.x + area.width / 2, bottom + 40, 'middle'),
    label(yTitle, left, middle, 'middle', { transform: `rotate(-90 ${left} ${middle})` }),
  ].join('');
}

/** Whitens a page outside the frame. A clip path would cost a rasteriser a layer as large as all that it cuts off. */
export function drawMargins(x: Axis, y: Axis, pageWidth: number, pageHeight: number): string {
  const { x: left, y: top, width, height } = areaOf(x, y);
  const outline = `M-1 -1H${pageWidth + 1}V${pageHeight + 1}H-1ZM${left} ${top}h${width}v${height}h${-width}Z`;
  return element('path', { d: outline, fill: '#fff', 'fill-rule': 'evenodd' });
}
