// What buoyancy and a period add to a step, and whole runs beside other codes'.

import { circleWall, gaussian, rectangleWall, Simulation, superpose } from 'trivortex';
import { channel, rolls, thermal, thermalError } from '../support/heat.js';

import { relativeError } from '../support/measures.js';
import { numbersFrom, reportRuns, runsAt } from './beside-peers.js';
import { race, report } from './timing.js';

const STEPS = 6;

/** The second flow's time for a step over the first's, for each vertex. Both take the same steps with the same scheme. */
function reportSteps(name, options, [plain, other], target) {
  const flows = [plain, other].map((own) => new Simulation({ ...options, ...own, threads: 1 }));
  for (const flow of flows) flow.advanceTo(STEPS * options.dt);
  const time = race(
    flows.map((flow) => () => Array.from({ length: STEPS }, () => flow.step())),
    8,
  );
  const counts = flows.map((flow) => flow.nodes().weights.length);
  report(
    `${name}, ${counts.join(' and ')} vertices`,
    time[1] / counts[1] / (time[0] / counts[0]),
    `≤ ${target}`,
  );
}

const pair = (x, y, radius) =>
  superpose(...[-1, 1].map((sign) => gaussian({ center: [x + 1.3 * sign * radius, y], radius })));

/** The buoyancy is too weak to change the mesh. */
export function buoyantSteps() {
  const dyed = (initial) =>
    [undefined, [0, 1e-4]].map((buoyancy) => ({
      scalars: { heat: { initial, diffusivity: 1e-3, buoyancy } },
    }));
  const inPlane = dyed((x, y) => Math.exp(-4 * (x * x + y * y)));
  for (const accuracy of [1e-3, 1e-5])
    reportSteps(
      'buoyant over passive, in the plane',
      { field: pair(0, 0, 0.5), viscosity: 1e-3, accuracy, dt: 0.1 },
      inPlane,
      1.2,
    );
  const walls = [
    rectangleWall({ bounds: [-2, -2, 2, 2], fluid: 'inside', noSlip: true, scalars: { heat: 0 } }),
  ];
  reportSteps(
    'in a no-slip box',
    { field: pair(0, 0, 0.4), walls, viscosity: 1e-3, dt: 0.05, integrator: 'rk2' },
    inPlane,
    1.2,
  );
}

export function periodicWallSteps() {
  const viscous = { viscosity: 0.01, dt: 0.01, integrator: 'rk2' };
  const cylinder = { freestream: [0, 1], walls: [circleWall({ radius: 0.5, noSlip: true })] };
  reportSteps('a no-slip cascade over one body', { ...viscous, ...cylinder }, [{}, { period: [3] }], 1.3);
  const slip = { field: pair(0, 1.3, 0.2), walls: [circleWall({ radius: 0.5 })], dt: 0.1 };
  reportSteps('a slip cascade over one body', slip, [{}, { period: [3] }], 1.3);
  const box = [rectangleWall({ bounds: [0, 0, 2, 1], fluid: 'inside', noSlip: true })];
  reportSteps(
    'a no-slip channel over a box',
    { ...viscous, viscosity: 1e-4, field: pair(1, 0.5, 0.1), dt: 0.1 },
    [{ walls: box }, { walls: channel(), period: [2] }],
    1.3,
  );
}

export function thermalRuns({ thermal: command }) {
  reportRuns('the thermal', {
    ...runsAt([3e-2, 1e-2, 1e-3], (options) => thermalError(options).error),
    ...(command && { outside: () => relativeError(numbersFrom(command), thermal.velocity) }),
  });
}

export function rollRuns({ rolls: command }) {
  // The steady Nusselt number, from Dedalus 3.0.5 on 32 × 24 modes.
  const errorOf = (nusselt) => Math.abs(nusselt / 2.6525 - 1);
  reportRuns('rolls at Ra = 1e4', {
    ...runsAt([1e-2, 1e-3], (options) => {
      const { flow, nusselt } = rolls(1e4, options);
      flow.advanceTo(40);
      return errorOf(nusselt());
    }),
    ...(command && { outside: () => errorOf(numbersFrom(command)[0]) }),
  });
}
