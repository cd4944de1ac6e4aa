// Panels of a chosen length on a polygon: shorter toward corners, where a viscous flow is singular.
import { nodeNormals, loopsOf } from '../geometry/loops.js';
import {
  distance,
  nearestParameter,
  pointAlong,
  polygonArea,
  sideLengths,
  turningAngles,
} from '../geometry/polygon.js';
import { concatenate } from '../numerics/arrays.js';
import { CORNER_ANGLE } from './checked-wall.js';

/** Away from a corner or a short side, panels grow by this fraction of the distance. */
const GRADING = 0.25;

export interface PanelSizes {
  longest: number;
  /** At corners that turn counter-clockwise, and clockwise. */
  atCorners: [left: number, right: number];
  /** Where the polygon has more nodes than the panels need: how far they may leave it, and by what angle turn from it. */
  deviation: number;
  tilt: number;
}

export function paneled(polygon: Float64Array, sizes: PanelSizes): Float64Array {
  const points = thinned(polygon, sizes);
  const lengths = sideLengths(points);
  const count = lengths.length;
  const wanted = wantedSizes(points, sizes).map((size, i) =>
    Math.min(size, (1 + 4 * GRADING) * Math.min(lengths[i], lengths[(i + count - 1) % count])),
  );
  limitGrading(wanted, lengths);
  return Float64Array.from(
    [...lengths].flatMap((length, a) =>
      cutsOf(length, wanted[a], wanted[(a + 1) % count], sizes.longest).flatMap((fraction) =>
        pointAlong(points, a, (a + 1) % count, fraction),
      ),
    ),
  );
}

function wantedSizes(points: Float64Array, { longest, atCorners }: PanelSizes): Float64Array {
  const wanted = turningAngles(points).map((turn) =>
    Math.abs(turn) > CORNER_ANGLE ? atCorners[turn > 0 ? 0 : 1] : longest,
  );
  return limitGrading(wanted, sideLengths(points));
}

/** Lowers the sizes at the nodes until they keep the grading. */
function limitGrading(sizes: Float64Array, lengths: Float64Array): Float64Array {
  const count = sizes.length;
  for (let k = 0; k < 2 * count; k++) {
    const [forth, back] = [k % count, (2 * count - 1 - k) % count];
    sizes[(forth + 1) % count] = Math.min(
      sizes[(forth + 1) % count],
      sizes[forth] + GRADING * lengths[forth],
    );
    sizes[back] = Math.min(sizes[back], sizes[(back + 1) % count] + GRADING * lengths[back]);
  }
  return sizes;
}

/** Drops every other needless node, again and again, which keeps a regular polygon regular. */
function thinned(points: Float64Array, sizes: PanelSizes): Float64Array {
  const count = points.length / 2;
  const wanted = wantedSizes(points, sizes);
  const turns = turningAngles(points);
  const canJoin = (a: number, b: number): boolean => {
    const end = b % count;
    if (distance(points, a, end) > (wanted[a] + wanted[end]) / 2) return false;
    let turn = 0;
    for (let node = a + 1; node < b; node++) {
      const [x, y] = points.subarray(2 * node, 2 * node + 2);
      const [footX, footY] = pointAlong(points, a, end, nearestParameter(points, a, end, x, y));
      turn += Math.abs(turns[node]);
      if (Math.hypot(footX - x, footY - y) > sizes.deviation || turn > 2 * sizes.tilt) return false;
    }
    return true;
  };
  let kept = Array.from({ length: count + 1 }, (_, node) => node);
  for (let before = Infinity; kept.length < before;) {
    before = kept.length;
    const fewer = [0];
    for (let i = 1; i < kept.length; i++) {
      if (i + 1 < kept.length && canJoin(kept[i - 1], kept[i + 1])) i++;
      fewer.push(kept[i]);
    }
    kept = fewer;
  }
  return keptWithArea(points, kept);
}

/** The kept nodes, moved out by what gives back the area that their chords cut off. The last is the first again. */
function keptWithArea(points: Float64Array, kept: number[]): Float64Array {
  const closed = concatenate([points, points.subarray(0, 2)]);
  const nodes = Float64Array.from(
    kept.slice(0, -1).flatMap((node) => [points[2 * node], points[2 * node + 1]]),
  );
  const [lengths, turns, normals] = [sideLengths(nodes), turningAngles(nodes), nodeNormals(loopsOf([nodes]))];
  const cutOff = lengths.map((_, i) => polygonArea(closed.subarray(2 * kept[i], 2 * kept[i + 1] + 2)));
  return nodes.map((coordinate, k) => {
    const [node, before] = [k >> 1, ((k >> 1) + lengths.length - 1) % lengths.length];
    const shift = (cutOff[before] + cutOff[node]) / (lengths[before] + lengths[node]);
    return Math.abs(turns[node]) > CORNER_ANGLE ? coordinate : coordinate + shift * normals[k];
  });
}

/** The fractions of a side at which its panels start. Their sizes grow from those at the ends up to the longest. */
function cutsOf(length: number, atStart: number, atEnd: number, longest: number): number[] {
  // ∫ds/size over a distance from an end, and its inverse
  const rampFrom = (size: number): number => (longest - size) / GRADING;
  const panelsWithin = (size: number, reach: number): number =>
    Math.log1p((GRADING * Math.min(reach, rampFrom(size))) / size) / GRADING +
    Math.max(0, reach - rampFrom(size)) / longest;
  const reachOf = (size: number, panels: number): number => {
    const onRamp = Math.min(panels, panelsWithin(size, rampFrom(size)));
    return (size * Math.expm1(GRADING * onRamp)) / GRADING + (panels - onRamp) * longest;
  };
  const meeting = Math.max(0, Math.min(length, (length + (atEnd - atStart) / GRADING) / 2));
  const [first, second] = [panelsWithin(atStart, meeting), panelsWithin(atEnd, length - meeting)];
  const parts = Math.max(1, Math.ceil(first + second - 0.2));
  return Array.from({ length: parts }, (_, k) => {
    const panels = (k * (first + second)) / parts;
    return panels <= first
      ? reachOf(atStart, panels) / length
      : 1 - reachOf(atEnd, first + second - panels) / length;
  });
}
