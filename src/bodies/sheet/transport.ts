// Fluid on a wall stays on it, and keeps its vorticity. The wall nodes keep their places on it, so each takes the values at its
// departure point (a semi-Lagrangian step). With s along the wall, m to the left of that, and u the slip,
//   dω_s/dt = −u_s·ω_s,   dω_m/dt = u_s·ω_m − (2κu − ω + 2Ω)·ω_s,
// where Ω is the rate at which the wall turns.
import { shortestImage } from '../../geometry/polygon.js';
import type { Gradient, NodalField } from '../../mesh/nodal-field.js';
import type { Triangulation } from '../../mesh/triangulation/triangulation.js';
import type { Boundary } from '../geometry/boundary.js';
import { CORNER_ANGLE } from '../geometry/checked-wall.js';
import { turnedBy } from '../motion/rigid.js';
import type { Sheet } from './sheet.js';

/** The slip falls to zero in a hollow corner, and if the wall turns by this much there, no fluid ever reaches it. */
const STAGNANT_TURN = 1.4;
/** A tangent that rises by up to this many times the largest change nearby keeps a cubic from overshooting far. */
const STEEPEST_RISE = 3;
/** A step that is short enough to be accurate stretches the wall's fluid by far less than this factor. */
const LARGEST_STRETCH = 5;

/** A place on a wall, and the distance along the wall from there to some node. */
interface Departure {
  panel: number;
  fraction: number;
  distance: number;
}

/** How far the fluid has slid past each wall node, in what time, and by what angle each wall has turned meanwhile. */
export interface Slide {
  distances: Float64Array;
  time: number;
  turns?: readonly number[];
  /** The mesh's wall nodes at the start, which stand just off the walls. */
  places: Float64Array;
}

/**
 * A field at the wall nodes, after the fluid has slid along the walls.
 * @param boundary The walls before they turned.
 * @param shearing The vorticity on the wall, where the values are those of a scalar.
 */
export function transported(
  boundary: Boundary,
  start: NodalField,
  { distances: slides, time, turns, places }: Slide,
  shearing?: Float64Array,
): NodalField {
  const departures = Array.from(slides, (slide, node) => {
    const halfWay = departureOf(boundary, node, slide / 2);
    return departureOf(boundary, node, linearAt(boundary, slides, halfWay));
  });
  const frame = start.gradient && inWallFrame(boundary, start.gradient);
  const slopes = frame?.along ?? monotoneSlopes(boundary, start.values);
  const cubics = departures.map((place) => cubicAt(boundary, start.values, slopes, place));
  const values = Float64Array.from(cubics, ({ value }) => value);
  if (!start.gradient || !frame) return { values };

  const [byX, byY] = start.gradient.map((component) => component.slice());
  const spreading = boundary.slopes(departures.map(({ distance }) => distance));
  departures.forEach((place, node) => {
    if (boundary.isCorner(node) || place.distance === 0) return;
    const compression = Math.max(1 / LARGEST_STRETCH, Math.min(LARGEST_STRETCH, 1 - spreading[node]));
    const shear =
      2 * boundary.curvatureAt(node) * place.distance -
      (shearing ?? values)[node] * time +
      2 * (turns?.[boundary.loops.owner[node]] ?? 0);
    const along = compression * cubics[node].slope;
    const across =
      (acrossAt(boundary, frame.across, start.gradient as Gradient, place) - shear * along) / compression;
    const [x, y] = boundary.nodeTangents.subarray(2 * node, 2 * node + 2);
    byX[node] = along * x - across * y;
    byY[node] = along * y + across * x;
  });
  boundary.loops.next.forEach((after, node) => {
    if (shearing && slides[after] !== 0)
      setCornerGradient(boundary, places, node, { values, gradient: [byX, byY] });
  });
  boundary.loops.owner.forEach((wall, node) => {
    if (turns?.[wall]) [byX[node], byY[node]] = turnedBy([byX[node], byY[node], 0], turns[wall]);
  });

  return { values, gradient: [byX, byY] };
}

/** The strain in a hollow corner changes the gradient there too. The parabolas along the two sides tell it, if they are far from parallel. */
function setCornerGradient(
  boundary: Boundary,
  places: Float64Array,
  node: number,
  { values, gradient: [byX, byY] }: Required<NodalField>,
): void {
  const {
    previous,
    period,
    turns,
    loops: { next },
  } = boundary;
  if (!boundary.isCorner(node) || boundary.isEdge(node) || Math.abs(turns[node]) > Math.PI - CORNER_ANGLE)
    return;
  if (boundary.isCorner(previous[node]) || boundary.isCorner(next[node])) return;
  const [[ax, ay, before], [bx, by, after]] = [previous[node], next[node]].map((other) => {
    const [x, y] = [
      shortestImage(places[2 * other] - places[2 * node], period),
      places[2 * other + 1] - places[2 * node + 1],
    ];
    return [x, y, 2 * (values[other] - values[node]) - byX[other] * x - byY[other] * y];
  });
  const determinant = ax * by - ay * bx;
  [byX[node], byY[node]] = [
    (before * by - after * ay) / determinant,
    (after * ax - before * bx) / determinant,
  ];
}

/** The sum is singular at the wall nodes, so there the velocity and the rate of strain follow from the fluid's speed along the walls. */
export function setFlowAlongWalls(
  { boundary, velocities }: Pick<Sheet, 'boundary' | 'velocities'>,
  { vorticity, wallNodes: [first, end] }: Triangulation,
  speeds: Float64Array,
  velocity: Float64Array,
  strain?: Float64Array,
): void {
  const stretches = boundary.slopes(speeds);
  for (let v = first, node = 0; v < end; v++, node++) {
    for (const k of [0, 1]) velocity[2 * v + k] = speeds[node] * boundary.nodeTangents[2 * node + k];
    if (velocities)
      boundary.solidVelocityAt(node, velocities).forEach((own, k) => (velocity[2 * v + k] += own));
    const spin = velocities?.[boundary.loops.owner[node]][2] ?? 0;
    strain?.set(boundary.strainAt(node, speeds[node], stretches[node], vorticity[v] - 2 * spin), 2 * v);
  }
}

/** Goes clockwise from a node by a signed distance, at most once round, and no farther than a stagnant corner. */
function departureOf(boundary: Boundary, node: number, distance: number): Departure {
  const { lengths, previous, turns, loops } = boundary;
  const sign = Math.sign(distance);
  let [at, gone] = [node, 0];
  while (boundary.signAt(at) * turns[at] > -STAGNANT_TURN && sign !== 0 && (at !== node || gone === 0)) {
    const panel = sign > 0 ? previous[at] : at;
    const part = (Math.abs(distance) - gone) / lengths[panel];
    if (part <= 1) return { panel, fraction: sign > 0 ? 1 - part : part, distance };
    gone += lengths[panel];
    at = sign > 0 ? panel : loops.next[at];
  }
  return { panel: at, fraction: 0, distance: sign * gone };
}

function linearAt({ loops }: Boundary, values: Float64Array, { panel, fraction }: Departure): number {
  return values[panel] + fraction * (values[loops.next[panel]] - values[panel]);
}

/** The derivative across the wall. A corner's own is across the line that halves it, so there the panel's is taken. */
function acrossAt(
  boundary: Boundary,
  across: Float64Array,
  [byX, byY]: Gradient,
  { panel, fraction }: Departure,
): number {
  const [first, second] = [panel, boundary.loops.next[panel]].map((node) => {
    if (!boundary.isCorner(node) || boundary.isEdge(node)) return across[node];
    const [x, y] = boundary.tangent(panel);
    return byY[node] * x - byX[node] * y;
  });
  return first + fraction * (second - first);
}

function inWallFrame(
  { nodeTangents: tangents }: Boundary,
  [x, y]: Gradient,
): Record<'along' | 'across', Float64Array> {
  return {
    along: x.map((_, i) => x[i] * tangents[2 * i] + y[i] * tangents[2 * i + 1]),
    across: x.map((_, i) => y[i] * tangents[2 * i] - x[i] * tangents[2 * i + 1]),
  };
}

/** The harmonic mean of the two panels' slopes, with which a cubic makes no new extremum (Fritsch & Butland 1984). */
function monotoneSlopes({ lengths, previous, loops }: Boundary, values: Float64Array): Float64Array {
  const slopeOf = (panel: number): number => (values[loops.next[panel]] - values[panel]) / lengths[panel];
  return values.map((_, node) => {
    const [before, after] = [slopeOf(previous[node]), slopeOf(node)];
    return before * after > 0 ? (2 * before * after) / (before + after) : 0;
  });
}

function cubicAt(
  boundary: Boundary,
  values: Float64Array,
  slopes: Float64Array,
  { panel: a, fraction: t }: Departure,
): { value: number; slope: number } {
  const { lengths, previous, loops } = boundary;
  const b = loops.next[a];
  const change = values[b] - values[a];
  const limit =
    STEEPEST_RISE *
    Math.max(
      Math.abs(change),
      Math.abs(values[a] - values[previous[a]]),
      Math.abs(values[loops.next[b]] - values[b]),
    );
  // A corner has no tangent, so the cubic starts straight there.
  const [atA, atB] = [a, b].map((node) =>
    boundary.isCorner(node) ? 0 : Math.max(-limit, Math.min(limit, slopes[node] * lengths[a])) - change,
  );
  return {
    value: values[a] + t * change + t * (1 - t) * ((1 - t) * atA - t * atB),
    slope: (change + (1 - t) * (1 - 3 * t) * atA - t * (2 - 3 * t) * atB) / lengths[a],
  };
}
