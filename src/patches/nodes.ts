// Adds and removes a contour's nodes by its curvature κ. A side of length h misses its curve by κh²/8.
import {
  pointAlong,
  polygonArea,
  sideLengths,
  subdividedPolygon,
  turningAngles,
} from '../geometry/polygon.js';
import type { Contour, ContourSettings } from './contour.js';

/** Even a straight side must be able to bend: none stays much longer than this fraction of the radius. */
const LONGEST_SIDE = 0.125;
/** A node that turns by more than this is a corner, and says nothing of the curvature beside it. */
const CORNER_TURN = 0.6;
/** A side may be this many times as long as its neighbours. More would let one node's curvature speak for too long a side. */
const GRADING = 3;

/** Cuts long sides into equal straight parts, which leaves the polygon as it is. */
export function subdivided(contour: Contour, { maxNodes }: ContourSettings): Contour {
  const longest = LONGEST_SIDE * contour.radius;
  checkNodeCount(
    sideLengths(contour.points).reduce((count, length) => count + Math.ceil(length / longest), 0),
    maxNodes,
  );
  return { ...contour, points: subdividedPolygon(contour.points, longest) };
}

export function checkNodeCount(count: number, maxNodes: number): void {
  if (count <= maxNodes) return;
  throw new RangeError(
    `The contours need ${count} nodes, more than contours.maxNodes = ${maxNodes}. Raise that, contours.tolerance or contours.surgery.`,
  );
}

/** The contour with its nodes renewed, or the same object if they all suit. */
export function withNodesRedistributed(contour: Contour, { tolerance, surgery }: ContourSettings): Contour {
  const { points, radius } = contour;
  const lengths = sideLengths(points);
  const count = lengths.length;
  const turns = turningAngles(points);
  const before = (i: number): number => (i + count - 1) % count;
  const after = (i: number): number => (i + 1) % count;
  const curvature = (i: number): number => (2 * turns[i]) / (lengths[before(i)] + lengths[i]) || 0;
  const isCorner = (i: number): boolean => Math.abs(turns[i]) > CORNER_TURN;
  const allowed = tolerance * radius;
  const shortest = Math.max(surgery, tolerance) * radius;

  const kept: number[] = [];
  let changed = false;
  for (let i = 0, lastChanged = -2, removed = 0; i < count; i++) {
    const joined = lengths[before(i)] + lengths[i];
    const sharpest = Math.max(
      Math.abs(curvature(before(i))),
      Math.abs(curvature(i)),
      Math.abs(curvature(after(i))),
    );
    // The joined side must stay well short of each limit that would split it again.
    const isSpare =
      (sharpest * joined * joined) / 8 < allowed / 4 &&
      joined < 0.75 * LONGEST_SIDE * radius &&
      joined < 0.75 * GRADING * Math.min(lengths[before(before(i))], lengths[after(i)]);
    // Nodes closer than surgery resolves, or one that nearly stands on its neighbour, spoil the curvatures.
    const isCrowded =
      joined < shortest / 2 ||
      (Math.min(lengths[before(i)], lengths[i]) < 0.1 * joined &&
        Math.abs(turns[i]) * Math.min(lengths[before(i)], lengths[i]) < allowed / 4);
    if ((isSpare || isCrowded) && i > 0 && lastChanged < i - 1 && count - removed > 8) {
      [lastChanged, changed] = [i, true];
      removed++;
      continue;
    }
    kept.push(points[2 * i], points[2 * i + 1]);

    const j = after(i);
    const ends = [i, j].filter((node) => !isCorner(node)).map(curvature);
    const sagitta = (Math.max(0, ...ends.map(Math.abs)) * lengths[i] ** 2) / 8;
    const isLong =
      lengths[i] > LONGEST_SIDE * radius * 1.5 ||
      lengths[i] > GRADING * Math.min(lengths[before(i)], lengths[j]);
    if (lengths[i] < shortest || !(sagitta > allowed || isLong)) continue;
    // The middle of the cubic with the curvatures of both ends, which bulges to the right of a left turn.
    const bulge =
      ends.length === 0 ? 0 : (ends.reduce((sum, value) => sum + value) / ends.length) * (lengths[i] / 8);
    const [x, y] = pointAlong(points, i, j, 0.5);
    kept.push(
      x + bulge * (points[2 * j + 1] - points[2 * i + 1]),
      y - bulge * (points[2 * j] - points[2 * i]),
    );
    [lastChanged, changed] = [i, true];
  }
  return changed ? { ...contour, points: new Float64Array(kept) } : contour;
}

/** Shifts all nodes equally along their normals, by at most the tolerance, until the contour has the area that it keeps. */
export function withAreaRestored(contour: Contour, tolerance: number): Contour {
  const [points, area, reach] = [contour.points.slice(), contour.area, tolerance * contour.radius];
  const normals = new Float64Array(points.length);
  let gain = 0;
  for (let i = 0; i < points.length; i += 2) {
    const before = (i + points.length - 2) % points.length;
    const after = (i + 2) % points.length;
    const dx = points[after] - points[before],
      dy = points[after + 1] - points[before + 1];
    const chord = Math.sqrt(dx * dx + dy * dy);
    normals[i] = dy / chord || 0;
    normals[i + 1] = -dx / chord || 0;
    gain += chord / 2;
  }
  for (let round = 0; round < 2; round++) {
    const shift = Math.max(-reach / 2, Math.min(reach / 2, (area - polygonArea(points)) / gain || 0));
    for (let i = 0; i < points.length; i++) points[i] += shift * normals[i];
  }
  return { ...contour, points };
}
