// Runs the library off the page's thread. Each request gets one reply.
import { simulationOf } from '../../build/scenario/flow.js';
import { polynomialVortex } from '../../build/index.js';
import { fluidTest } from '../../build/bodies/geometry/checked-wall.js';
import { readWalls } from '../../build/bodies/geometry/read-walls.js';
import { MOST_VORTICES } from './address.js';
import { imageOf } from './image.js';
import { formulas, presets, scenarioOf, vortexOf } from './presets.js';
import { Streaks } from './streaks.js';

/** The invariants cost as much as a step. */
const FRAMES_PER_READING = 4;
const NO_ROOM = 'No more vortices fit. Remove yours to make room.';

let flow, view, streaks, invariants, frames;
/** The vortices that the user has placed. The flow has a tracer at the centre of each. */
let placed;

const isFluid = ({ walls }, x, y) => fluidTest(readWalls(walls))(x, y);

function frameOf(quantity) {
  invariants ??= flow.invariants();
  const { time, mesh, patches, walls, warnings, tracers } = flow;
  return {
    image: imageOf(flow, quantity, view),
    quantity,
    vortices: placed,
    placed: placed.map((vortex, i) => ({
      ...vortexOf(vortex, view),
      center: [tracers[2 * i], tracers[2 * i + 1]],
    })),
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
    // If the new flow fails, the old one must not go on in its place.
    flow = undefined;
    ({ view } = presets[state.flow]);
    const host = {
      compileFormula:
        (text) =>
        ({ x, y }) =>
          formulas[text](x, y),
      onWarning() {},
      onInputWarning() {},
    };
    const bare = simulationOf(scenarioOf({ ...state, vortices: [] }), host);
    const vortices = state.vortices.filter(([x, y]) => isFluid(bare, x, y));
    const tracers = vortices.map(([x, y]) => [x, y]);
    flow =
      vortices.length > 0 ? simulationOf({ ...scenarioOf({ ...state, vortices }), tracers }, host) : bare;
    [placed, streaks, invariants, frames] = [vortices, new Streaks(view.bounds), undefined, 0];
    if (vortices.length < state.vortices.length)
      return 'A vortex of this link lies in a solid, and is left out.';
  },
  step() {
    streaks.follow(flow, () => flow.step(flow.time + view.interval));
    if (++frames % FRAMES_PER_READING === 0) invariants = undefined;
  },
  add({ vortex }) {
    const { center, radius, peak, power } = vortexOf(vortex, view);
    if (placed.length >= MOST_VORTICES) return NO_ROOM;
    if (!isFluid(flow, ...center)) return 'That is solid. Pick a place in the fluid.';
    try {
      flow.add({ field: polynomialVortex({ center, radius, peak, power }), tracers: center });
    } catch ({ message }) {
      // A refused addition leaves the flow as it was.
      return /vertices/.test(message) ? NO_ROOM : 'No vortex fits there. Try another place.';
    }
    placed.push(vortex);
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
