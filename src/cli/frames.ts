// A run's pictures.
import { existsSync, readFileSync } from 'node:fs';
import { checkQuantity, sampleFlow, type Quantity } from '../analysis/quantities.js';
import { centerOf, extentOf, padded, type Bounds } from '../geometry/bounds.js';
import { gridPoints } from '../geometry/grid.js';
import { writeAtomically } from '../io/files/atomic-file.js';
import { concatenate, largestMagnitude } from '../numerics/arrays.js';
import { rangeOf } from '../render/colors.js';
import { animatedGif } from '../render/gif.js';
import { vorticityPng, type PictureOptions } from '../render/picture.js';
import { contentsOf } from '../render/scene.js';
import { containerView, defaultView, followingView, visibleBounds } from '../render/view.js';
import { at } from '../scenario/errors.js';
import type { PlaneFlow } from '../scenario/method.js';
import type { Scenario } from '../scenario/schema.js';
import { ANIMATION, numbered, type RunFolder } from './run-folder.js';

/** The animation takes every so many frames, to stay within this number. */
const MOST_ANIMATED = 600;
/** The room that the view keeps round the flow, relative to the flow's size. */
const MARGIN = 0.1;

const frameName = (index: number): string => `frames/frame-${numbered(index)}.png`;

/** Whether the first frame may be empty of what is to come. */
function mayStartEmpty(
  { forcing, pressureGradient, scalars = {}, walls = [] }: Scenario,
  quantity: string,
): boolean {
  if (forcing) return true;
  return Object.hasOwn(scalars, quantity)
    ? walls.some((wall) => Object.hasOwn(wall.scalars ?? {}, quantity))
    : Boolean(pressureGradient) || Object.values(scalars).some(({ buoyancy }) => buoyancy);
}

/** The colours for all frames, and by default a square with room for the flow to spread. */
export function firstView(flow: PlaneFlow, scenario: Scenario): PictureOptions {
  const {
    title,
    output: { pictures },
  } = scenario;
  const { quantity = 'vorticity' } = pictures;
  at('output.pictures', () => checkQuantity(flow, quantity));
  const contents = contentsOf(flow);
  const { follow } = pictures;
  if (follow !== undefined) at('output.pictures', () => followingView(contents, follow));
  const view = defaultView(contents, quantity);
  const [x, y] = centerOf(view);
  const whole =
    containerView(contents) ?? (contents.periodicity ? view : padded([x, y, x, y], 0.65 * extentOf(view)));
  const bounds = follow === undefined ? whole : undefined;
  // Each frame then takes its own range.
  if (mayStartEmpty(scenario, quantity)) return { title, bounds, ...pictures };
  const values = concatenate(
    [flow.nodes().points, gridPoints({ bounds: view, columns: 200, rows: 200 })].map((points) =>
      sampleFlow(flow, quantity, points),
    ),
  );
  const range =
    quantity === 'vorticity' ? (contents.range ?? (largestMagnitude(values) || 1)) : rangeOf(values);
  return { title, bounds, range, ...pictures };
}

/** A view of the same shape, moved and widened no more than it must be to hold the flow. */
export function following(view: Bounds, flow: PlaneFlow, quantity?: Quantity): Bounds {
  const contents = contentsOf(flow);
  if (containerView(contents) || contents.periodicity?.isStrip === false) return view;
  const visible = visibleBounds(contents, quantity);
  // A strip's view need hold only its heights.
  if (contents.periodicity) visible[0] = visible[2] = centerOf(view)[0];
  const needed = padded(visible, MARGIN * extentOf(visible));
  if (!(extentOf(visible) >= 0) || [0, 1].every((k) => needed[k] >= view[k] && needed[k + 2] <= view[k + 2]))
    return view;
  const sidesOf = (bounds: Bounds): number[] => [bounds[2] - bounds[0], bounds[3] - bounds[1]];
  const zoom = Math.max(1, ...sidesOf(needed).map((side, k) => side / sidesOf(view)[k]));
  const halves = sidesOf(view).map((side) => (zoom * side) / 2);
  const [x, y] = centerOf(view).map((middle, k) =>
    Math.max(needed[k + 2] - halves[k], Math.min(needed[k] + halves[k], middle)),
  );
  return [x - halves[0], y - halves[1], x + halves[0], y + halves[1]];
}

export function writeFrame(folder: RunFolder, flow: PlaneFlow, index: number, view: PictureOptions): void {
  folder.create('frames');
  writeAtomically(folder.path(frameName(index)), vorticityPng(flow, view));
}

/** Joins those of the first `count` frames that are there. */
export function writeAnimation(folder: RunFolder, count: number, framesPerSecond?: number): void {
  const paths = Array.from({ length: count }, (_, i) => folder.path(frameName(i))).filter((path) =>
    existsSync(path),
  );
  function* pictures(): Generator<Uint8Array> {
    for (let i = 0; i < paths.length; i += Math.ceil(paths.length / MOST_ANIMATED))
      yield readFileSync(paths[i]);
  }
  if (paths.length > 0) writeAtomically(folder.path(ANIMATION), animatedGif(pictures(), { framesPerSecond }));
}
