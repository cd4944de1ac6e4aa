import { readMesh } from '../io/read-mesh.js';
import { compileFormula } from './formula.js';
import type { Host } from './scenario-flow.js';

export const host: Host = {
  readMesh,
  compileFormula,
  onWarning: (message) => console.error(`${process.stderr.isTTY ? '\n' : ''}trivortex: warning: ${message}`),
};
