// Integrals round one wall, for each rigid degree. The stream functions of the three unit motions are ψ = (y, −x, −r²/2),
// with x, y and r from the pivot.
import type { Vector } from '../../geometry/placement.js';
import { areaMomentsOf } from '../../geometry/polygon.js';
import { dot } from '../../numerics/arrays.js';
import { GAUSS_PARAMETERS } from '../../numerics/legendre.js';
import type { Boundary } from '../geometry/boundary.js';
import { isSpanning } from '../geometry/checked-wall.js';
import type { Sheet } from '../sheet/sheet.js';
import { plus, type Rigid } from './rigid.js';

/** A mass, its centre from the pivot, and its moment of inertia about the pivot. */
export interface Inertia {
  mass: number;
  center: Vector;
  moment: number;
}

/** A Gauss point of a wall. */
interface Probe {
  /** The point's place, relative to the pivot. */
  x: number;
  y: number;
  panel: number;
  index: number;
  /** The value here of what is given at the nodes. */
  valueOf(atNodes: Float64Array): number;
}

function integralRound(boundary: Boundary, wall: number, integrand: (probe: Probe) => Rigid): Rigid {
  const { next } = boundary.loops;
  const [first, end] = boundary.nodesOf(wall);
  const pivot = boundary.pivots[wall];
  const sum: [number, number, number] = [0, 0, 0];
  for (let a = first; a < end; a++)
    GAUSS_PARAMETERS.forEach((fraction, k) => {
      const [x, y] = boundary.sides.pointAt(a, fraction);
      const valueOf = (values: Float64Array): number => values[a] + fraction * (values[next[a]] - values[a]);
      const value = integrand({ x: x - pivot[0], y: y - pivot[1], panel: a, index: 2 * a + k, valueOf });
      for (let degree = 0; degree < 3; degree++) sum[degree] += (boundary.lengths[a] * value[degree]) / 2;
    });
  return sum;
}

const loadOf = ({ x, y }: Probe, [alongX, alongY]: Vector, size = 1): Rigid => [
  size * alongX,
  size * alongY,
  size * (x * alongY - y * alongX),
];

/** The inertia of the fluid which a body displaces. For a container it is the negative of that of all inside it. */
export function displacedBy(boundary: Boundary, wall: number): Inertia {
  if (isSpanning(boundary.walls[wall])) return { mass: 0, center: [0, 0], moment: 0 };
  const { area, centroid, polarMoment } = areaMomentsOf(boundary.polygons[wall], boundary.pivots[wall]);
  const sign = boundary.signOf(wall);
  return { mass: sign * area, center: centroid, moment: sign * polarMoment };
}

/** The momentum, and the angular momentum about the pivot. */
export function momentumOf({ mass, center: [x, y], moment }: Inertia, [u, v, spin]: Rigid): Rigid {
  return [mass * (u - spin * y), mass * (v + spin * x), moment * spin + mass * (x * v - y * u)];
}

const streamsTimes = (x: number, y: number, factor: number): Rigid => [
  factor * y,
  -factor * x,
  (-factor * (x * x + y * y)) / 2,
];

/** ∮ψγ ds */
export function sheetImpulseOf(boundary: Boundary, wall: number, strengths: Float64Array): Rigid {
  return integralRound(boundary, wall, ({ x, y, valueOf }) => streamsTimes(x, y, valueOf(strengths)));
}

/** The impulse of a wall's sheet, and of the vorticity 2Ω in its solid. */
export function boundImpulseOf(
  boundary: Boundary,
  wall: number,
  strengths: Float64Array,
  spin: number,
): Rigid {
  const { mass, center, moment } = displacedBy(boundary, wall);
  return plus(
    sheetImpulseOf(boundary, wall, strengths),
    [mass * center[1], -mass * center[0], -moment / 2],
    2 * spin,
  );
}

/** The load of a traction along the wall, counter-clockwise, that is given at the nodes. */
export function tractionLoadOf(boundary: Boundary, wall: number, tractions: Float64Array): Rigid {
  return integralRound(boundary, wall, (probe) =>
    loadOf(probe, boundary.tangent(probe.panel), probe.valueOf(tractions)),
  );
}

/** The load of the suction w²/2 on a no-slip wall that slides at the speed w. */
export function slidingSuctionOn(boundary: Boundary, wall: number, time: number): Rigid {
  const speeds = boundary.speedsAt(time);
  return integralRound(boundary, wall, (probe) =>
    loadOf(probe, boundary.normal(probe.panel), probe.valueOf(speeds) ** 2 / 2),
  );
}

/** The load of the suction on any wall. */
export function suctionOn(sheet: Sheet, wall: number, time: number): Rigid {
  const { boundary } = sheet;
  if (boundary.walls[wall].noSlip) return slidingSuctionOn(boundary, wall, time);
  const suction = sheet.suction((each) => each === wall);
  return integralRound(boundary, wall, (probe) =>
    loadOf(probe, [suction[2 * probe.index], suction[2 * probe.index + 1]]),
  );
}

/**
 * ±∮ψ·f·dl: the load that a body force f gives a wall through the slope of the pressure. For a uniform one it is Archimedes'.
 * @param force x and y at each node.
 */
export function buoyantLoadOn(boundary: Boundary, wall: number, force: Float64Array): Rigid {
  const components = [0, 1].map((axis) => boundary.lengths.map((_, node) => force[2 * node + axis]));
  return integralRound(boundary, wall, ({ x, y, panel, valueOf }) =>
    streamsTimes(x, y, boundary.signOf(wall) * dot(boundary.tangent(panel), components.map(valueOf))),
  );
}
