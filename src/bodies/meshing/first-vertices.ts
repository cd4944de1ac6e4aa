// Ordinary vertices that a first mesh needs near walls, before remeshing can see why.
import { boundsOf, centerOf, extentOf } from '../../geometry/bounds.js';
import type { Boundary } from '../geometry/boundary.js';
import { inflated } from './inflation.js';

const RING_VERTICES = 12;
/** A body's first ring has this many times its extent, and so lies beyond its layers. */
const FIRST_RING = 2;

/**
 * Rings of doubling radius round each no-slip body, out to the other walls. Without them, a few long triangles would
 * spread the faint edge of its layer over all the space between.
 */
export function ringsRoundBodies(boundary: Boundary): number[] {
  const { walls } = boundary;
  const boxes = walls.map(({ points }) => boundsOf(points));
  const nodes = boundary.loops.points;
  const isClear = (x: number, y: number, room: number): boolean =>
    !boundary.isSolid(x, y) &&
    boundary.lengths.every((_, node) => Math.hypot(nodes[2 * node] - x, nodes[2 * node + 1] - y) > room);
  const points: number[] = [];
  walls.forEach(({ noSlip, fluid }, i) => {
    // With a period the mesh has no long triangles.
    if (!noSlip || fluid === 'inside' || boundary.period) return;
    const [x, y] = centerOf(boxes[i]);
    for (let radius = FIRST_RING * extentOf(boxes[i]); radius < extentOf(boundary.bounds) / 2; radius *= 2) {
      for (let k = 0; k < RING_VERTICES; k++) {
        const angle = (2 * Math.PI * k) / RING_VERTICES;
        const place = [x + radius * Math.cos(angle), y + radius * Math.sin(angle)] as const;
        if (isClear(...place, radius / 2)) points.push(...place);
      }
    }
  });
  return points;
}

/** The first row, and the thickness from which the gaps double, are these multiples of a wall's mean panel. */
const [FIRST_ROW, THICKNESS] = [0.05, 2];
const GROWTH = 1.5;

/** Graded rows along some slip walls. Viscosity sets ω to zero on those, which costs the circulation of the first row. */
export function rowsAlongWalls(boundary: Boundary, isWanted: readonly boolean[]): number[] {
  const sizes = boundary.perimeters.map((perimeter, wall) => {
    const [first, end] = boundary.nodesOf(wall);
    const panel = perimeter / (end - first);
    const size = { first: FIRST_ROW * panel, length: panel, growth: GROWTH, thickness: THICKNESS * panel };
    return isWanted[wall] ? size : undefined;
  });
  const { layers, halo } = inflated(boundary, sizes);
  return [...layers.points, ...halo];
}
