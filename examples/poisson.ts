// # The stream function by finite elements
//
// A Poisson solve on a flow's own mesh gives ψ, and the exact Biot–Savart integral shows its error.
//
// ![The error of ψ against the longest edge](errors.svg)
import { gaussian, Simulation, superpose } from 'trivortex';
import { plotSvg, vorticityPng } from 'trivortex/render';
import { addPoint, curve, save } from './support.js';

const pair = superpose(...[-0.8, 0.8].map((x) => gaussian({ center: [x, 0], radius: 0.7 })));

// Where there is no vorticity the solver leaves long edges, but ψ varies there too. `maxEdge` bounds them.
const curves = ([2, 4] as const).map((order) => {
  const errors = curve(order === 2 ? 'linear' : 'cubic Hermite');
  for (const maxEdge of [0.1, 0.07, 0.05].map((edge) => order * edge)) {
    const options = { order, accuracy: 0.1, tolerance: 1e-8, remesh: { maxEdge } };
    const flow = new Simulation({ field: pair, ...options });
    flow.advanceTo(4);

    // −∇²ψ = ω, with the integral's values on the boundary. An object with `at` is asked for all points at once.
    const space = flow.space();
    const exact = { at: (points: Float64Array) => flow.streamFunction(points) };
    const load = space.mass().times(flow.coefficients());
    const psi = space.solve(space.stiffness(), load, { dirichlet: exact });
    addPoint(errors, maxEdge, space.error(psi, exact).l2 / space.error(psi, 0).l2);
    if (order === 4 && maxEdge === 0.4)
      save(
        'mesh.png',
        vorticityPng(flow, { title: 'No edge is longer than 0.4', mesh: true }),
      );
  }
  const [first, , last] = errors.y;
  const observed = Math.log2(first / last).toFixed(2);
  console.log(`${errors.label}: error ${last.toExponential(1)}, order ${observed}`);
  return errors;
});

// ![The mesh at t = 4](mesh.png)
const axes = { xLabel: 'maxEdge', yLabel: 'relative error in L²', logX: true, logY: true };
save('errors.svg', plotSvg(curves, { title: 'ψ by a Poisson solve', ...axes }));
