import { polygonArea, reversed } from '../geometry/polygon.js';
import { readPolygon } from '../geometry/read-polygon.js';
import {
  checkBetween,
  checkFinite,
  checkInteger,
  checkOptions,
  checkPointCount,
  MAX_POINTS,
  show,
} from '../numerics/checks.js';
import type { Patch } from './patch.js';

/** How the contours of patches are kept. Lengths are fractions of each patch's radius at the start, √(area/π). */
export interface ContourOptions {
  /** The largest distance between a side and the curve that it stands for. Default 1e-4, or a tenth of `accuracy`. */
  tolerance?: number;
  /** Filaments and gaps thinner than this are cut or closed. Default: 8 times `tolerance`. 0 turns surgery off. */
  surgery?: number;
  /** The most nodes that the contours may have. A step that would need more fails. Default 200,000. */
  maxNodes?: number;
}

export type ContourSettings = Required<ContourOptions>;

export function readContourOptions(options: ContourOptions, defaultTolerance = 1e-4): ContourSettings {
  checkOptions('contours', options, ['tolerance', 'surgery', 'maxNodes']);
  const { tolerance = defaultTolerance, surgery = 8 * tolerance, maxNodes = 200_000 } = options;
  return {
    tolerance: checkBetween('contours.tolerance', tolerance, 1e-9, 0.01),
    surgery: checkBetween('contours.surgery', surgery, 0, 0.1),
    maxNodes: checkInteger('contours.maxNodes', maxNodes, 3, MAX_POINTS),
  };
}

/** A patch's boundary, directed so that the vorticity is higher on its left. */
export interface Contour {
  points: Float64Array;
  /** The rise in vorticity from its right to its left. */
  jump: number;
  /** The signed area that it keeps. */
  area: number;
  /** The radius of the patch that it came from, which sets its resolution. */
  radius: number;
}

export function readPatches(patches: readonly Patch[]): Contour[] {
  if (!Array.isArray(patches))
    throw new TypeError(`patches must be an array of { points, vorticity }, but is ${show(patches)}.`);
  checkPointCount(
    'patches',
    patches.reduce((sum, patch?: Patch) => sum + (patch?.points?.length ?? 0) / 2, 0),
  );
  return patches.map((patch: Patch, i) => {
    checkOptions(`patches[${i}]`, patch, ['points', 'vorticity']);
    const vorticity = checkFinite(`patches[${i}].vorticity`, patch.vorticity);
    const polygon = readPolygon(`patches[${i}].points`, patch.points);
    const points = vorticity < 0 ? reversed(polygon) : polygon;
    const area = polygonArea(points);
    return { points, jump: Math.abs(vorticity), area, radius: Math.sqrt(Math.abs(area) / Math.PI) };
  });
}

export function patchOf({ points, jump, area }: Contour): Patch {
  return area > 0
    ? { points: points.slice(), vorticity: jump }
    : { points: reversed(points), vorticity: -jump };
}
