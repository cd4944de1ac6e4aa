// Turns a scenario into a Simulation. The playground uses this too, so files and formulas come from the caller.
import { fluidTest } from '../bodies/geometry/checked-wall.js';
import { readWalls } from '../bodies/geometry/read-walls.js';
import {
  circleWall,
  ellipseWall,
  flatWall,
  nacaWall,
  plateWall,
  rectangleWall,
} from '../bodies/geometry/shapes.js';
import type { Wall, WallBehavior } from '../bodies/geometry/wall.js';
import { cutOffWarning } from '../fields/cut-off.js';
import { lambDipole } from '../fields/dipole.js';
import { place, samplerOf, type Field } from '../fields/field.js';
import { kirchhoff } from '../fields/kirchhoff.js';
import { modon } from '../fields/modon.js';
import {
  gaussian,
  lambOseen,
  perlman,
  polynomialVortex,
  rankine,
  signChangingVortex,
} from '../fields/radial.js';
import { randomVorticity } from '../fields/random.js';
import { shearLayer, stuartVortices } from '../fields/shear.js';
import { superpose } from '../fields/superpose.js';
import { boundsOf } from '../geometry/bounds.js';
import { Frame } from '../geometry/placement.js';
import type { readMesh } from '../io/read-mesh.js';
import type { readWall, ReadWallOptions } from '../io/read-wall.js';
import { adaptiveMesh } from '../mesh/generation/adaptive.js';
import { fenceMesh } from '../mesh/generation/fence.js';
import { meshFromPoints } from '../mesh/generation/from-points.js';
import { randomMesh, uniformMesh } from '../mesh/generation/lattice.js';
import type { Mesh } from '../mesh/mesh.js';
import { checkPointCount } from '../numerics/checks.js';
import { ellipsePatch, polygonPatch, type Patch } from '../patches/patch.js';
import { flowOptionNames, type FlowOptions } from '../simulation/flow.js';
import { simulationOptionNames } from '../simulation/setup/options.js';
import { Simulation } from '../simulation/simulation.js';
import { at } from './errors.js';
import type { compileFormula } from './formula.js';
import { functionsOf, samplerOfFormula, type WallFunctions } from './functions.js';
import type { Scenario } from './schema.js';

export interface Host {
  readMesh: typeof readMesh;
  readWall: typeof readWall;
  compileFormula: typeof compileFormula;
  onWarning(message: string): void;
  /** Hears the warnings that no flow keeps: those about the scenario and its files. */
  onInputWarning(message: string): void;
}

const builtInFields = {
  gaussian,
  perlman,
  rankine,
  signChangingVortex,
  polynomialVortex,
  kirchhoff,
  lambDipole,
};

/** The scenario's one field, or the sum of several. */
export function fieldOf(
  { fields = [], viscosity = 0, period, beta, deformationRadius }: Scenario,
  host: Host,
): Field | undefined {
  const built = fields.map((entry, i) =>
    at(`fields[${i}]`, (): Field => {
      if (entry.type === 'lambOseen') return lambOseen({ ...optionsOf(entry), viscosity });
      if (entry.type === 'modon') return modon({ ...optionsOf(entry), beta, deformationRadius });
      if (entry.type === 'shearLayer' || entry.type === 'stuartVortices')
        return { shearLayer, stuartVortices }[entry.type]({ wavelength: period?.[0], ...optionsOf(entry) });
      if (entry.type === 'randomVorticity') {
        const formula = host.compileFormula(entry.spectrum, ['k', 'x', 'y']);
        return randomVorticity({
          ...optionsOf(entry),
          period: period as [number, number],
          spectrum: (k) => formula({ k, x: k, y: 0 }),
        });
      }
      if (entry.type !== 'formula') return builtInFields[entry.type](optionsOf(entry) as never);
      const { vorticity, bounds, features, ...placement } = optionsOf(entry);
      return place({ vorticity: samplerOfFormula(vorticity, host), bounds, features }, placement);
    }),
  );
  return built.length > 1 ? superpose(...built) : built[0];
}

/** Warns of each formula that its bounds cut off in a place that the flow has vertices for. */
export function checkFormulaBounds(
  { fields = [] }: Scenario,
  host: Host,
  isMeshed: (x: number, y: number) => boolean = () => true,
): void {
  fields.forEach((entry, i) => {
    if (entry.type !== 'formula') return;
    const frame = new Frame(entry, entry.scale);
    const field = { vorticity: samplerOfFormula(entry.vorticity, host), bounds: entry.bounds };
    const warning = cutOffWarning(field, (x, y) => isMeshed(...frame.toPlane(x, y)));
    if (warning) host.onInputWarning(`fields[${i}]: ${warning}`);
  });
}

export function optionsOf<Entry extends { type: string }>(entry: Entry): Omit<Entry, 'type'> {
  return Object.fromEntries(Object.entries(entry).filter(([key]) => key !== 'type')) as Omit<Entry, 'type'>;
}

function meshOf(entry: NonNullable<Scenario['mesh']>, field: Field | undefined, host: Host): Mesh {
  if (entry.type === 'file' || entry.type === 'points') {
    if (field && entry.vorticity !== undefined)
      throw new Error('both mesh.vorticity and fields give the vorticity. Remove one.');
    if (field && 'velocity' in entry)
      throw new Error('both mesh.velocity and fields give the vorticity. Remove one.');
    const sample = field && samplerOf(field);
    return entry.type === 'file'
      ? host.readMesh(entry.path, {
          vorticity: sample ?? entry.vorticity,
          velocity: entry.velocity,
          valid: entry.valid,
          zone: entry.zone,
          holes: entry.holes,
          units: entry.units,
          decimal: entry.decimal,
          onWarning: host.onInputWarning,
        })
      : meshFromPoints(
          entry.points.flat(),
          sample ? entry.points.map(([x, y]) => sample(x, y)) : (entry.vorticity as number[]),
          entry.triangles?.flat(),
        );
  }
  if (!field) throw new Error(`a mesh of type "${entry.type}" needs fields.`);
  if (entry.type === 'adaptive') return adaptiveMesh(field, optionsOf(entry));
  if (entry.type === 'random') return randomMesh(field, optionsOf(entry));
  const where = entry.where !== undefined ? samplerOfFormula(entry.where, host) : undefined;
  return uniformMesh(field, { spacing: entry.spacing, where: where && ((x, y) => where(x, y) !== 0) });
}

function patchOf(entry: NonNullable<Scenario['patches']>[number]): Patch {
  return entry.type === 'ellipse'
    ? ellipsePatch(optionsOf(entry))
    : polygonPatch(entry.points.flat(), entry.vorticity);
}

function wallOf(entry: NonNullable<Scenario['walls']>[number], functions: WallFunctions, host: Host): Wall {
  if (entry.type === 'file') {
    const { path, ...options } = optionsOf(entry);
    return host.readWall(path, { ...options, ...functions } as ReadWallOptions);
  }
  const options = { ...optionsOf(entry), ...functions } as WallBehavior;
  if (entry.type === 'polygon') return { ...options, fluid: entry.fluid, points: entry.points.flat() };
  const helpers = {
    circle: circleWall,
    ellipse: ellipseWall,
    plate: plateWall,
    rectangle: rectangleWall,
    naca: nacaWall,
    flat: flatWall,
  };
  return helpers[entry.type](options as never);
}

export function commonOptionsOf(
  { dt, integrator, tolerance, threads, tracers }: Scenario,
  { onWarning }: Host,
): FlowOptions {
  return { dt, integrator, tolerance, threads, tracers: tracers?.flat(), onWarning };
}

/** The entries that only a Simulation takes. Each has the name of its option. */
export const ownEntries = simulationOptionNames.filter(
  (name) => name !== 'field' && !(flowOptionNames as readonly string[]).includes(name),
) as (keyof Scenario)[];

export function simulationOf(scenario: Scenario, host: Host): Simulation {
  const { regrid, mesh: meshEntry } = scenario;
  const entries = Object.fromEntries(ownEntries.map((name) => [name, scenario[name]]));
  const common = commonOptionsOf(scenario, host);
  const field = fieldOf(scenario, host);
  const bare = meshEntry && at('mesh', () => meshOf(meshEntry, field, host));
  const isOwnMesh = bare && 'fence' in meshEntry;
  const isFenced =
    isOwnMesh && meshEntry.fence && !scenario.walls?.length && !scenario.period && regrid !== 'never';
  const mesh = isFenced ? at('mesh', () => fenceMesh(bare)) : bare;
  const nodeCounts = scenario.patches?.map((entry) =>
    entry.type === 'ellipse' ? (entry.nodes ?? 0) : entry.points.length,
  );
  at('scenario', () => checkPointCount('patches', nodeCounts?.reduce((sum, count) => sum + count, 0) ?? 0));
  const patches = scenario.patches?.map((entry, i) => at(`patches[${i}]`, () => patchOf(entry)));
  const { walls: ofWalls = [], ...functions } = functionsOf(scenario, host);
  const walls = scenario.walls?.map((entry, i) => at(`walls[${i}]`, () => wallOf(entry, ofWalls[i], host)));
  const flow = at(
    'scenario',
    () =>
      new Simulation({
        ...entries,
        ...common,
        ...functions,
        field: mesh ? undefined : field,
        mesh,
        patches,
        walls,
      }),
  );
  // A periodic flow checks its field itself, where it knows the seams.
  if (scenario.period) return flow;
  const isFluid = fluidTest(readWalls(flow.walls));
  const [minX, minY, maxX, maxY] = isOwnMesh
    ? boundsOf(bare.points)
    : [-Infinity, -Infinity, Infinity, Infinity];
  checkFormulaBounds(
    scenario,
    host,
    (x, y) => isFluid(x, y) && x >= minX && x <= maxX && y >= minY && y <= maxY,
  );
  return flow;
}
