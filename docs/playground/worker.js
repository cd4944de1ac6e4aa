// Runs the library off the page's thread. Each request gets one reply.
import { simulationOf } from '../../build/scenario/flow.js';
import { polynomialVortex } from '../../build/index.js';
import { fluidTest } from '../../build/bodies/geometry/checked-wall.js';
import { readWalls } from '../../build/bodies/geometry/read-walls.js';
import { imageOf } from './image.js';
import { formulas, presets, scenarioOf, vortexOf } from './presets.js';
import { Streaks } from './streaks.js';

/** The invariants cost as much as a step. */
const FRAMES_PER_READING = 4;

let flow, view, streaks, invariants, frames;
/** The vortices that the user has placed. The flow has a tracer at the centre of each. */
let placed;

function frameOf(quantity) {
  invariants ??= flow.invariants();
  const { time, mesh, patches, walls, warnings, tracers } = flow;
  return {
    image: imageOf(flow, quantity, view),
    quantity,
    placed: placed.map((vortex, i) => ({ ...vortex, center: [tracers[2 * i], tracers[2 * i + 1]] })),
    trails: streaks.trails,
    view,
    time,
    mesh,
    patches,
    walls,
    warnings,
    invariants,
    nodes: flow.nodes().weights.length,
  };
}

/** Each may return a hint. */
const actions = {
  start({ state }) {
    ({ view } = presets[state.flow]);
    placed = state.vortices.map((vortex) => vortexOf(vortex, view));
    const host = {
      compileFormula:
        (text) =>
        ({ x, y }) =>
          formulas[text](x, y),
      onWarning() {},
      onInputWarning() {},
    };
    flow = simulationOf({ ...scenarioOf(state), tracers: placed.map(({ center }) => center) }, host);
    [streaks, invariants, frames] = [new Streaks(view.bounds), undefined, 0];
  },
  step() {
    streaks.follow(flow, () => flow.step(flow.time + view.interval));
    if (++frames % FRAMES_PER_READING === 0) invariants = undefined;
  },
  add({ vortex }) {
    const { center, radius, peak, power } = vortexOf(vortex, view);
    if (!fluidTest(readWalls(flow.walls))(...center)) return 'That is solid. Pick a place in the fluid.';
    try {
      flow.add({ field: polynomialVortex({ center, radius, peak, power }), tracers: center });
    } catch ({ message }) {
      // A refused addition leaves the flow as it was.
      return /vertices/.test(message)
        ? 'No more vortices fit. Restart to make room.'
        : 'No vortex fits there. Try another place.';
    }
    placed.push({ radius, peak });
    invariants = undefined;
  },
  show() {},
};

onmessage = ({ data }) => {
  try {
    const hint = actions[data.action](data);
    postMessage({ request: data, hint, frame: frameOf(data.quantity) });
  } catch (error) {
    postMessage({ request: data, error: error.message });
  }
};
