// What a body force f supplies. Its power needs no stream function: by parts it is ∫u·f dA, less the work of the load that it
// gives the moving walls through the pressure. So a stage takes no further sum for it.
import { Boundary } from '../../bodies/geometry/boundary.js';
import { hasCirculation, haveMotion, isSpanning } from '../../bodies/geometry/checked-wall.js';
import { buoyantLoadOn, displacedBy, momentumOf } from '../../bodies/motion/wall-integrals.js';
import type { Domain, Fluid } from '../../domain/domain.js';
import { offsetOf } from '../../geometry/periodicity.js';
import { circulationOf } from '../../mesh/cubics/moments.js';
import { VORTICITY, type NodalField } from '../../mesh/nodal-field.js';
import { dot } from '../../numerics/arrays.js';
import {
  buoyantAmong,
  drivingForceOf,
  meanAlong,
  nodalForceOf,
  onWallsOf,
  type NodalForce,
} from '../../terms/body-force.js';
import type { FlowAtVertices } from '../../terms/term.js';
import { State } from '../state.js';

/** ∮f·dl round each wall that has a circulation of its own. */
export function circulationRatesOf(
  { mesh }: State,
  { region: { boundary } }: Domain,
  fluid: Fluid,
  force?: NodalForce,
): number[] {
  if (!boundary) return [];
  const {
    points,
    periodicity,
    wallNodes: [first, end],
  } = mesh;
  const rates = boundary.walls.map((wall) =>
    isSpanning(wall) ? drivingForceOf(fluid) * boundary.period : 0,
  );
  for (let a = first; force && a < end; a++) {
    const b = first + boundary.loops.next[a - first];
    const [x, y] = [offsetOf(points, a, b, 0, periodicity), offsetOf(points, a, b, 1, periodicity)];
    rates[boundary.loops.owner[a - first]] +=
      x * meanAlong(force[0], a, b, x, y) + y * meanAlong(force[1], a, b, x, y);
  }
  return rates.map((rate, wall) => (hasCirculation(boundary.walls, wall) ? rate : 0));
}

/** Whether `forceSupplyRatesOf` serves. A force along an open strip may act beyond the mesh. */
export function isSuppliedOnMesh(
  { mesh }: State,
  { periodicity, region }: Domain,
  { scalars }: Fluid,
): boolean {
  const isOpenStrip = periodicity?.isStrip && !region.isBounded;
  return mesh.count > 0 && !(isOpenStrip && buoyantAmong(scalars).some(({ buoyancy }) => buoyancy[0] !== 0));
}

/** A component of the velocity, less that of a frame. */
function velocityField(
  { velocity, velocityGradient: slopes }: FlowAtVertices,
  axis: number,
  frame: number,
): NodalField {
  const column = (all: Float64Array, stride: number, offset: number, sign = 1, shift = 0): Float64Array => {
    const values = new Float64Array(all.length / stride);
    for (let v = 0; v < values.length; v++) values[v] = sign * all[stride * v + offset] - shift;
    return values;
  };
  return {
    values: column(velocity, 2, axis, 1, frame),
    gradient:
      slopes &&
      (axis
        ? [column(slopes, 3, 2), column(slopes, 3, 0, -1)]
        : [column(slopes, 3, 0), column(slopes, 3, 1)]),
  };
}

function powerOfForce(flow: FlowAtVertices, state: State, domain: Domain, fluid: Fluid): number {
  const { mesh, poses, time } = state;
  const { boundary } = domain.region.at(poses);
  const quadrature = flow.quadrature();
  // Without walls the energy leaves the stream out.
  const frame = boundary ? [0, 0] : domain.stream.at(time);
  const velocityAlong = (axis: number): NodalField => velocityField(flow, axis, frame[axis]);
  const force = boundary && haveMotion(boundary.walls) && nodalForceOf(fluid.scalars, flow.fields);
  const drive = boundary?.isChannel ? drivingForceOf(fluid) : 0;
  let power = drive && drive * quadrature.integralOf(velocityAlong(0));
  for (const { name, buoyancy } of buoyantAmong(fluid.scalars))
    buoyancy.forEach(
      (part, axis) =>
        (power +=
          part && part * quadrature.productOf(flow.fields.get(name) as NodalField, velocityAlong(axis))),
    );
  boundary?.walls.forEach(({ mobility }, wall) => {
    if (!mobility) return;
    power += drive * momentumOf(displacedBy(boundary, wall), poses[wall].velocity)[0];
    if (force) power -= dot(poses[wall].velocity, buoyantLoadOn(boundary, wall, onWallsOf(force, mesh)));
  });
  return power;
}

/** The same entries as `supplyRatesOf` gives, but for the walls', where only a body force makes this rate of the vorticity. */
export function forceSupplyRatesOf(
  rate: NodalField,
  flow: FlowAtVertices,
  state: State,
  domain: Domain,
  fluid: Fluid,
): number[] {
  const { points } = flow;
  const quadrature = flow.quadrature();
  const { moments } = quadrature;
  const [parts, origin] = [quadrature.partsOf(rate), state.budget.travel ?? [0, 0]];
  let circulation = 0,
    impulseX = 0,
    impulseY = 0,
    secondMoment = 0;
  for (let v = 0; v < parts.length; v++) {
    const x = points[2 * v] - origin[0],
      y = points[2 * v + 1] - origin[1],
      aboutX = moments[2 * v] * rate.values[v],
      aboutY = moments[2 * v + 1] * rate.values[v];
    circulation += parts[v];
    impulseX += parts[v] * y + aboutY;
    impulseY -= parts[v] * x + aboutX;
    secondMoment += parts[v] * (x * x + y * y) + 2 * (x * aboutX + y * aboutY);
  }
  const enstrophy = quadrature.productOf(rate, flow.fields.get(VORTICITY) as NodalField);
  return [
    circulation,
    impulseX,
    impulseY,
    secondMoment,
    powerOfForce(flow, state, domain, fluid),
    enstrophy,
    Math.abs(enstrophy),
  ];
}

/** ∫f dA over the fluid. Of the uniform part only its load on the solids counts, since the pressure far away holds the rest. */
export function totalForceOf(state: State, boundary: Boundary, { scalars }: Fluid): number[] {
  const solid = boundary.walls.reduce((sum, _, wall) => sum + displacedBy(boundary, wall).mass, 0);
  const amounts = buoyantAmong(scalars).map(
    ({ name, level, buoyancy }) =>
      [circulationOf(state.reconstructionOf(name).sources) - level * solid, buoyancy] as const,
  );
  return [0, 1].map((axis) => amounts.reduce((sum, [amount, buoyancy]) => sum + amount * buoyancy[axis], 0));
}
