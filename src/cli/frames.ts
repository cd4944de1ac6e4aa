// A run's pictures.
import { existsSync, readFileSync } from 'node:fs';
import { centerOf, extentOf, padded, type Bounds } from '../geometry/bounds.js';
import { gridPoints } from '../geometry/grid.js';
import { writeAtomically } from '../io/atomic-file.js';
import { largestMagnitude } from '../numerics/arrays.js';
import { animatedGif } from '../render/gif.js';
import { vorticityPng, type PictureOptions } from '../render/picture.js';
import { containerView, contentsOf, defaultView, visibleBounds } from '../render/scene.js';
import { ANIMATION, numbered, type RunFolder } from './run-folder.js';
import type { PlaneFlow } from './scenario-method.js';
import type { Scenario } from './scenario-schema.js';

/** The animation takes every so many frames, to stay within this number. */
const MOST_ANIMATED = 600;
/** Of the flow's size: the room that the view keeps round it. */
const MARGIN = 0.1;

const frameName = (index: number): string => `frames/frame-${numbered(index)}.png`;

/** The colours for all frames, and by default a square with room for the flow to spread. */
export function firstView(flow: PlaneFlow, { title, output }: Scenario): PictureOptions {
  const contents = contentsOf(flow);
  const view = defaultView(contents);
  const [x, y] = centerOf(view);
  const peak = Math.max(
    largestMagnitude(flow.vorticity(flow.nodes().points)),
    largestMagnitude(flow.vorticity(gridPoints({ bounds: view, columns: 200, rows: 200 }))),
  );
  return {
    title,
    bounds: containerView(contents) ?? padded([x, y, x, y], 0.65 * extentOf(view)),
    range: contents.range ?? (peak || 1),
    ...output.pictures,
  };
}

/** A square view, moved and widened no more than it must be to hold the flow. */
export function following(view: Bounds, flow: PlaneFlow): Bounds {
  const contents = contentsOf(flow);
  if (containerView(contents)) return view;
  const visible = visibleBounds(contents);
  const needed = padded(visible, MARGIN * extentOf(visible));
  if (!(extentOf(visible) >= 0) || [0, 1].every((k) => needed[k] >= view[k] && needed[k + 2] <= view[k + 2]))
    return view;
  const half = Math.max(extentOf(view), extentOf(needed)) / 2;
  const [x, y] = centerOf(view).map((middle, k) =>
    Math.max(needed[k + 2] - half, Math.min(needed[k] + half, middle)),
  );
  return padded([x, y, x, y], half);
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
