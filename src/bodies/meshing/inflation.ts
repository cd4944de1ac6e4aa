// Inflation layers: rows of vertices along the normals of no-slip walls, thin at the wall and growing outward, with fans
// at convex corners. A row stops where it would crowd another, as in a hollow corner or a gap.
import RBush, { type BBox } from 'rbush';
import { BoxIndex } from '../../geometry/box-index.js';
import { shortestImage } from '../../geometry/polygon.js';
import { concatenate } from '../../numerics/arrays.js';
import type { Boundary } from '../geometry/boundary.js';
import { SMOOTH_TURN } from '../geometry/checked-wall.js';
import { edgeDistancesOf, type EdgeSizes } from '../geometry/edge-scale.js';

/** The first row is at most this fraction of the panel away, which draws the rows in toward a corner. */
const FLATNESS = 0.3;
/** A ray ends where its cells would be this many times as tall as wide. From there remeshing does better, except at a corner or a kink. */
const TALLEST_CELL = 1.4;
/**
 * An edge sheds vortices that are smaller than the outer cells, where remeshing may add no vertex. So the layers have only
 * this fraction of their thickness there. They regain the rest at this slope, or as the panels grow if that is slower.
 */
const [AT_EDGE, THICKENING] = [0.3, 0.3];
/** Toward an edge the first row thins with the panels, down to this fraction. Nearer, `FLATNESS` draws it in. */
const THINNEST_FIRST_ROW = 0.5;
/** The angle between the rays of a fan. */
const FAN_ANGLE = 0.5;
/** No vertex comes nearer to another, or to a wall, than this fraction of its row's own gap. */
const CROWDING = 0.7;
/** A vertex stands for the fluid within this fraction of its spacing. Over 1/√2, such discs cover a square grid. */
const REACH = 0.75;
/**
 * A cell's four corners are on a circle, so either diagonal would do. Every other ray is longer by this fraction, which
 * makes the diagonals alternate. If all leant one way, shear would give their errors one sign all round a body.
 */
const TIE_BREAK = 1e-6;
/** Beyond the layers, the gaps double this many times, so that the first vorticity finds a mesh to spread on. */
const HALO_ROWS = 4;

/** The layers of one wall. */
export interface LayerSizes extends EdgeSizes {
  /** The first row's distance from the wall, unless the panels are shorter. */
  first: number;
  /** The wall's radius for which that holds. */
  length: number;
  /** The ratio of each gap to the one before. */
  growth: number;
  /** The layers end with the first row past this distance. */
  thickness: number;
}

export interface Layers {
  points: Float64Array;
  /** The unit vector along the ray of each vertex. */
  normals: Float64Array;
  /** The radius of the bend that the fluid follows there, round a convex wall; else infinite. */
  bends: Float64Array;
  /** The radius of the disc that each vertex stands for. */
  reaches: Float64Array;
  /** The node at the foot of each vertex's ray. Only walls that move need it. */
  nodes?: Uint32Array;
}

const NONE = new Float64Array(0);
export const NO_LAYERS: Layers = { points: NONE, normals: NONE, bends: NONE, reaches: NONE };

export interface Inflation {
  layers: Layers;
  /** Ordinary vertices round the layers, for the first mesh. */
  halo: Float64Array;
}

interface Candidate extends BBox {
  node: number;
  angle: number;
  height: number;
  bend: number;
  gap: number;
  /** The distance to the next ray. */
  width: number;
  isLayer: boolean;
}

/** The greatest height of a first row that is to be `wanted`, beside panels of this length. */
export const firstRowBeside = (panel: number, wanted: number): number => Math.min(wanted, FLATNESS * panel);

function candidatesAt(
  boundary: Boundary,
  node: number,
  { first, length, growth, thickness: full, scaleNearEdge }: LayerSizes,
  distanceTo: Record<'kink' | 'edge', Float64Array>,
): Candidate[] {
  const { loops, weights, turns, nodeTangents } = boundary;
  const sign = boundary.signAt(node);
  const opening = Math.max(0, sign * turns[node]);
  const rays = boundary.isCorner(node) && opening > 0 ? Math.ceil(opening / FAN_ANGLE) + 1 : 1;
  const radius = rays > 1 ? 0 : weights[node] / opening;
  // The layer at a nose is thinner, as the root of its radius.
  const nose = rays > 1 ? 1 : Math.min(1, Math.sqrt(radius / length));
  const middle = Math.atan2(-sign * nodeTangents[2 * node], sign * nodeTangents[2 * node + 1]);
  const tallest = distanceTo.kink[node] < full ? Infinity : TALLEST_CELL;
  const fromEdge = distanceTo.edge[node];
  const scale = Math.min(1, scaleNearEdge?.(fromEdge) ?? 1);
  const thickness = Math.min(Math.max(AT_EDGE, scale) * full, AT_EDGE * full + THICKENING * fromEdge);
  const candidates: Candidate[] = [];
  for (let ray = 0; ray < rays; ray++) {
    const angle = middle + (rays > 1 ? opening * (ray / (rays - 1) - 1 / 2) : 0);
    let [height, gap] = [
      0,
      firstRowBeside(weights[node], first * Math.min(nose, Math.max(THINNEST_FIRST_ROW, scale))),
    ];
    // A fan's outer rays also stand for the fluid along the panels beside it. At a plate's end no other ray does.
    const beside = ray === 0 || ray === rays - 1 ? weights[node] : 0;
    const widthAt = (at: number): number =>
      rays > 1 ? Math.max(beside, FAN_ANGLE * at) : weights[node] + opening * at;
    for (let beyond = 0; beyond < HALO_ROWS; gap *= beyond > 0 ? 2 : growth) {
      const isLayer =
        beyond === 0 && height < thickness && gap < tallest * Math.max(weights[node], widthAt(height));
      if (!isLayer) beyond++;
      height += gap;
      const lifted = height * (1 + (node % 2) * TIE_BREAK);
      const [x, y] = [
        loops.points[2 * node] + lifted * Math.cos(angle),
        loops.points[2 * node + 1] + lifted * Math.sin(angle),
      ];
      const width = widthAt(height);
      candidates.push({
        minX: x,
        minY: y,
        maxX: x,
        maxY: y,
        node,
        angle,
        height,
        bend: height + radius,
        gap,
        width,
        isLayer,
      });
    }
  }
  return candidates;
}

/** @param sizes For each wall; nothing for a slip wall. */
export function inflated(boundary: Boundary, sizes: readonly (LayerSizes | undefined)[]): Inflation {
  const {
    sides,
    period,
    loops: { owner },
  } = boundary;
  const distanceTo = {
    kink: boundary.distancesAlong((node) => Math.abs(boundary.turns[node]) > SMOOTH_TURN),
    edge: concatenate(
      boundary.polygons.map((polygon, wall) => edgeDistancesOf(polygon, boundary.walls[wall].fluid, period)),
    ),
  };
  const candidates = [...owner].flatMap((wall, node) =>
    sizes[wall] ? candidatesAt(boundary, node, sizes[wall], distanceTo) : [],
  );
  // Rows of one height keep the order of their nodes, and so thin out evenly.
  candidates.sort(
    (a, b) => Number(b.isLayer) - Number(a.isLayer) || Math.fround(a.height) - Math.fround(b.height),
  );

  const tree = new RBush<BBox>();
  const accepted = candidates.filter((candidate) => {
    const { minX: x, minY: y, height, gap } = candidate;
    const room = CROWDING * gap;
    const inCell = shortestImage(x, period);
    const isCrowdedAt = (at: number): boolean =>
      tree
        .search({ minX: at - room, minY: y - room, maxX: at + room, maxY: y + room })
        .some((other) => Math.hypot(other.minX - at, other.minY - y) < room);
    if (isCrowdedAt(inCell) || (period > 0 && isCrowdedAt(inCell - Math.sign(inCell) * period))) return false;
    if (boundary.isSolid(x, y) || sides.leastDistance(x, y, CROWDING * height) < CROWDING * height)
      return false;
    tree.insert({ minX: inCell, minY: y, maxX: inCell, maxY: y });
    return true;
  });
  const placesOf = (list: Candidate[]): Float64Array =>
    Float64Array.from(list.flatMap(({ minX, minY }) => [minX, minY]));
  const layers = accepted.filter(({ isLayer }) => isLayer);
  return {
    layers: {
      points: placesOf(layers),
      bends: Float64Array.from(layers, ({ bend }) => bend),
      normals: Float64Array.from(layers.flatMap(({ angle }) => [Math.cos(angle), Math.sin(angle)])),
      reaches: Float64Array.from(layers, ({ gap, width }) => REACH * Math.max(gap, width)),
      nodes: Uint32Array.from(layers, ({ node }) => node),
    },
    halo: placesOf(accepted.filter(({ isLayer }) => !isLayer)),
  };
}

/** Tells whether the layers stand for the fluid at a point, so that no other vertex is needed there. */
export function coverOf({ points, reaches }: Layers, period: number): (x: number, y: number) => boolean {
  const index = new BoxIndex(
    reaches.length,
    (i) => {
      const [x, y, reach] = [points[2 * i], points[2 * i + 1], reaches[i]];
      return [x - reach, y - reach, x + reach, y + reach];
    },
    period,
  );
  return (x, y) =>
    index.some(
      { minX: x, minY: y, maxX: x, maxY: y },
      (i) => shortestImage(points[2 * i] - x, period) ** 2 + (points[2 * i + 1] - y) ** 2 < reaches[i] ** 2,
    );
}
