// Fluid on a slip wall stays on it, so a film of a scalar's initial values covers the wall for ever. Where the flow attaches at a sharp edge, that film
// is at once thinner than any mesh, and remeshing would smear the wall's value into blots. There the wall takes the value of the fluid beside it.
import type { Boundary } from '../../bodies/geometry/boundary.js';
import { radiusOf } from '../../bodies/geometry/checked-wall.js';
import { edgeDistancesOf } from '../../bodies/geometry/edge-scale.js';
import { fixesValueOf } from '../../bodies/geometry/fixed-values.js';
import type { WalledPlane } from '../../domain/walled-plane.js';
import { offsetOf } from '../../geometry/periodicity.js';
import { next } from '../../mesh/halfedges.js';
import { componentsOf, copyOfField, type NodalField } from '../../mesh/nodal-field.js';
import type { Triangulation } from '../../mesh/triangulation/triangulation.js';
import { leastAndLargest } from '../../numerics/arrays.js';
import type { MovedStep, Operator } from '../operators/operator.js';
import type { State } from '../state.js';

/**
 * An attachment is sharp if its rate of strain is this many times the wall's mean slip over its radius. The film then thins
 * by e¹⁰ while the fluid goes one radius. A cylinder has 1.6.
 */
const SHARP = 10;

/** The wall nodes whose fluid has come from a sharp attachment within the step. */
function sweptNodesOf(
  boundary: Boundary,
  isNearEdge: readonly boolean[],
  speeds: Float64Array,
  { time, dt }: MovedStep,
): Set<number> {
  const { lengths, previous, loops } = boundary;
  const meanSpeeds = boundary.means(speeds.map(Math.abs));
  const swept = new Set<number>();
  const sweep = (from: number, direction: 1 | -1): void => {
    for (let [node, timeLeft] = [from, dt]; timeLeft > 0 && !swept.has(node);) {
      swept.add(node);
      const after = direction > 0 ? loops.next[node] : previous[node];
      const speed = (direction * (speeds[node] + speeds[after])) / 2;
      timeLeft -= speed > 0 ? lengths[direction > 0 ? node : after] / speed : Infinity;
      node = after;
    }
  };
  loops.next.forEach((b, a) => {
    if (!isNearEdge[a] || !(speeds[a] < 0 && speeds[b] >= 0)) return;
    const wall = loops.owner[a];
    const strain = (speeds[b] - speeds[a]) / lengths[a];
    // In a fluid that is nearly at rest, noise attaches anywhere but thins nothing.
    if (strain * (time + dt) < 1 || strain < (SHARP * meanSpeeds[wall]) / radiusOf(boundary.walls[wall]))
      return;
    sweep(a, -1);
    sweep(b, 1);
  });
  return swept;
}

/** The neighbours off the walls of each of these nodes' vertices. */
function neighboursOf(
  { triangles, wallNodes: [first, end] }: Triangulation,
  nodes: number[],
): Map<number, number[]> {
  const neighbours = new Map(nodes.map((node): [number, number[]] => [first + node, []]));
  triangles.forEach((vertex, edge) => {
    const other = triangles[next(edge)];
    if (other < first || other >= end) neighbours.get(vertex)?.push(other);
  });
  return neighbours;
}

/** Each neighbour extrapolates along its gradient, and counts by the inverse square of its distance. The value stays in the field's range. */
function extrapolated(mesh: Triangulation, field: NodalField, neighbours: Map<number, number[]>): NodalField {
  const result = copyOfField(field);
  const components = componentsOf(field);
  const [low, high] = leastAndLargest(field.values);
  for (const [vertex, others] of neighbours) {
    const sums = components.map(() => 0);
    let total = 0;
    for (const other of others) {
      const [x, y] = [0, 1].map((k) => offsetOf(mesh.points, other, vertex, k, mesh.periodicity));
      const weight = 1 / (x * x + y * y);
      components.forEach((component, k) => (sums[k] += weight * component[other]));
      if (field.gradient) sums[0] += weight * (x * field.gradient[0][other] + y * field.gradient[1][other]);
      total += weight;
    }
    if (total === 0) continue;
    componentsOf(result).forEach((component, k) => (component[vertex] = sums[k] / total));
    result.values[vertex] = Math.max(low, Math.min(high, result.values[vertex]));
  }
  return result;
}

export class SharpAttachment implements Operator {
  /** Whether each node is on a slip wall, and within that wall's radius of an edge or a thin nose. */
  private readonly isNearEdge: boolean[];

  constructor(
    private readonly domain: WalledPlane,
    private readonly names: readonly string[],
  ) {
    const { walls, polygons, period } = domain.region.boundary;
    this.isNearEdge = walls.flatMap((wall, i) =>
      Array.from(
        edgeDistancesOf(polygons[i], wall.fluid, period),
        (distance) => !wall.noSlip && distance < radiusOf(wall),
      ),
    );
  }

  afterMotion(state: State, step: MovedStep): State {
    if (!this.isNearEdge.includes(true)) return state;
    const { boundary, slip } = this.domain.sheetOf(step.start.sources);
    const nodes = sweptNodesOf(boundary, this.isNearEdge, boundary.fluidSpeeds(step.time, slip), step);
    if (nodes.size === 0) return state;
    let { mesh } = state;
    for (const name of this.names) {
      const free = [...nodes].filter(
        (node) => !fixesValueOf(boundary.walls[boundary.loops.owner[node]], name),
      );
      mesh = mesh.withField(name, extrapolated(mesh, mesh.field(name), neighboursOf(mesh, free)));
    }
    return state.with({ mesh });
  }
}
