// The outline that a no-slip wall's panels follow: its polygon, less the nodes and the detail that the flow cannot feel.
import { loopsOf, nodeNormals } from '../../geometry/loops.js';
import {
  closedPolygon,
  distance,
  distanceToSide,
  pointAlong,
  polygonArea,
  sideLengths,
  turningAngles,
} from '../../geometry/polygon.js';
import { concatenate } from '../../numerics/arrays.js';
import { CORNER_ANGLE } from './checked-wall.js';

/** Two ends of a short side matter alike if dropping either would move the outline by the same, within this factor. */
const ALIKE = 2;
/** A side beside a merged one bends over at most this many of the shortest sides, so a thin plate keeps its thickness. */
const TAPER = 3;

export interface OutlineSizes {
  longest: number;
  /** Detail that is smaller becomes a corner, or goes. */
  shortest: number;
  /** The angle by which the outline may turn from the polygon. */
  tilt: number;
}

/**
 * Drops every other needless node, again and again, which keeps a regular polygon regular.
 * @param deviations How far the outline may pass from each node.
 */
export function thinned(
  polygon: Float64Array,
  { longest, tilt }: OutlineSizes,
  deviations: Float64Array,
  period = 0,
): Float64Array {
  const count = polygon.length / 2;
  const [points, turns] = [closedPolygon(polygon, period), turningAngles(polygon, period)];
  const canJoin = (a: number, b: number): boolean => {
    const length = distance(points, a, b);
    if (length > longest) return false;
    let [turn, sagitta] = [0, 0];
    for (let node = a + 1; node < b; node++) {
      const offset = distanceToSide(points, a, b, points[2 * node], points[2 * node + 1]);
      if (offset > deviations[node]) return false;
      turn += Math.abs(turns[node]);
      sagitta = Math.max(sagitta, offset);
    }
    // An arc's sagitta is an eighth of its length times its turn. Rounded coordinates turn far more than theirs shows.
    return Math.min(turn, (8 * sagitta) / length) <= 2 * tilt;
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
  return keptWithArea(points, kept, period);
}

/** The kept nodes, moved out by what gives back the area that their chords cut off. The last is the first again. */
function keptWithArea(closed: Float64Array, kept: number[], period: number): Float64Array {
  const nodes = Float64Array.from(
    kept.slice(0, -1).flatMap((node) => [closed[2 * node], closed[2 * node + 1]]),
  );
  const [lengths, turns, normals] = [
    sideLengths(nodes, period),
    turningAngles(nodes, period),
    nodeNormals(loopsOf([nodes], period)),
  ];
  const cutOff = lengths.map((_, i) => polygonArea(closed.subarray(2 * kept[i], 2 * kept[i + 1] + 2)));
  return nodes.map((coordinate, k) => {
    const [node, before] = [k >> 1, ((k >> 1) + lengths.length - 1) % lengths.length];
    const shift = (cutOff[before] + cutOff[node]) / (lengths[before] + lengths[node]);
    return Math.abs(turns[node]) > CORNER_ANGLE ? coordinate : coordinate + shift * normals[k];
  });
}

/** Merges the ends of each side that is too short, the shortest first. A tiny nose or base so becomes an edge. */
export function withoutShortSides(
  polygon: Float64Array,
  { shortest }: OutlineSizes,
  period = 0,
): Float64Array {
  let points = polygon;
  for (;;) {
    const lengths = sideLengths(points, period);
    const least = Math.min(...lengths);
    if (least >= shortest) return points;
    // The polygon is turned so that the side runs from node 1 to node 2.
    const first = 2 * ((lengths.indexOf(least) + lengths.length - 1) % lengths.length);
    const shift = closedPolygon(points, period)[points.length] - points[0];
    const turned = concatenate([
      points.subarray(first),
      points.subarray(0, first).map((value, i) => (i & 1 ? value : value + shift)),
    ]);
    const last = 3 % lengths.length;
    const [ofStart, ofEnd] = [
      distanceToSide(turned, 0, 2, turned[2], turned[3]),
      distanceToSide(turned, 1, last, turned[4], turned[5]),
    ];
    const fraction = ofStart > ALIKE * ofEnd ? 0 : ofEnd > ALIKE * ofStart ? 1 : 0.5;
    const taper = (from: number, to: number): number[] => {
      const part = (TAPER * shortest) / distance(turned, from, to);
      return part < 0.5 ? pointAlong(turned, from, to, part) : [];
    };
    points = concatenate([
      turned.subarray(0, 2),
      fraction > 0 ? taper(1, 0) : [],
      pointAlong(turned, 1, 2, fraction),
      fraction < 1 ? taper(2, last) : [],
      turned.subarray(6),
    ]);
  }
}
