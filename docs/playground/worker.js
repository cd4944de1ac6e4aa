// Runs the library off the page's thread. Each request gets one frame in reply.
import { rgb } from 'd3-color';
import { interpolateRdBu } from 'd3-scale-chromatic';
import { gridPoints } from 'trivortex';
import { simulationOf } from '../../build/cli/scenario-flow.js';
import { HALF_WIDTH } from './presets.js';

const SIDE = 400;
const pixels = gridPoints({
  bounds: [-HALF_WIDTH, -HALF_WIDTH, HALF_WIDTH, HALF_WIDTH],
  columns: SIDE,
  rows: SIDE,
});
const colors = Array.from({ length: 255 }, (_, i) => rgb(interpolateRdBu(1 - i / 254))).map(({ r, g, b }) => [
  r,
  g,
  b,
  255,
]);
let flow;
let invariants;

function frame() {
  const image = new ImageData(SIDE, SIDE);
  flow
    .vorticity(pixels)
    .forEach((value, i) =>
      image.data.set(colors[127 + Math.round(127 * Math.max(-1, Math.min(1, value)))], 4 * i),
    );
  if (flow.steps % 4 === 0) invariants = flow.invariants();
  const { time, mesh, patches, walls, warnings } = flow;
  return { image, time, mesh, patches, walls, warnings, invariants, nodes: flow.nodes().weights.length };
}

onmessage = ({ data: { scenario, run } }) => {
  try {
    if (scenario) flow = simulationOf({ patches: [], ...scenario }, { onWarning() {} });
    else flow.step(flow.time + 0.3);
    postMessage({ run, frame: frame() });
  } catch (error) {
    postMessage({ run, error: error.message.replace(/^scenario: /, '') });
  }
};
