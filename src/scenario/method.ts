// Turns a scenario into a flow, by the method that it names.
import {
  bealeMajda,
  besselKernel,
  hald,
  krasny,
  nordmark,
  pointVortex,
  type BlobKernel,
} from '../particles/blobs/kernels.js';
import {
  BlobSimulation,
  DesingularizedSimulation,
  ellipticWing,
  fuselageFlap,
  QuadratureSimulation,
  SheetSimulation,
} from '../particles/index.js';
import type { PlaneParticleFlow } from '../particles/plane-flow.js';
import type { Simulation } from '../simulation/simulation.js';
import { at, UsageError } from './errors.js';
import {
  checkFormulaBounds,
  commonOptionsOf,
  fieldOf,
  optionsOf,
  ownEntries,
  simulationOf,
  type Host,
} from './flow.js';
import type { Scenario } from './schema.js';

export type PlaneFlow = Simulation | PlaneParticleFlow;
type Method = NonNullable<Scenario['method']>;

function kernelOf(entry: NonNullable<Extract<Method, { type: 'blobs' }>['kernel']>): BlobKernel {
  if (entry.type === 'bealeMajda') return bealeMajda(entry.order, entry.delta, entry.form);
  if (entry.type === 'besselKernel') return besselKernel(entry.index, entry.delta);
  return entry.type === 'pointVortex' ? pointVortex() : { nordmark, hald, krasny }[entry.type](entry.delta);
}

export function flowOf(scenario: Scenario, host: Host): PlaneFlow {
  const { method } = scenario;
  if (!method || method.type === 'triangles') return simulationOf(scenario, host);
  const unused = [...ownEntries, ...(method.type === 'sheets' ? (['fields'] as const) : [])].find(
    (name) => scenario[name] !== undefined,
  );
  if (unused)
    throw new UsageError(
      `${unused}: the method "${method.type}" does not take this. Remove it, such as with --set ${unused}=null.`,
    );
  const [common, field] = [commonOptionsOf(scenario, host), fieldOf(scenario, host)];
  checkFormulaBounds(scenario, host);
  return at('method', () => {
    switch (method.type) {
      case 'blobs':
        return new BlobSimulation({
          ...common,
          ...optionsOf(method),
          field,
          points: method.points?.flat(),
          kernel: method.kernel && kernelOf(method.kernel),
        });
      case 'desingularized':
        return new DesingularizedSimulation({
          ...common,
          ...optionsOf(method),
          field: field as NonNullable<typeof field>,
          support: method.support?.flat(),
        });
      case 'quadrature':
        return new QuadratureSimulation({
          ...common,
          ...optionsOf(method),
          field,
          points: method.points?.flat(),
        });
      case 'sheets': {
        const sheets = method.sheets.map((entry) =>
          entry.type === 'points'
            ? { ...optionsOf(entry), points: entry.points.flat() }
            : { ellipticWing, fuselageFlap }[entry.type](optionsOf(entry)),
        );
        return new SheetSimulation({ ...common, ...optionsOf(method), sheets });
      }
    }
  });
}
