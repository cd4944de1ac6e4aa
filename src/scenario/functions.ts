// A scenario's formulas as the functions that a flow is given, when it starts and again when it goes on from a checkpoint.
import type { Wall } from '../bodies/geometry/wall.js';
import type { Sampler } from '../fields/field.js';
import type { SimulationOptions } from '../simulation/setup/options.js';
import { at } from './errors.js';
import type { compileFormula } from './formula.js';
import type { Scenario } from './schema.js';

interface Compiler {
  compileFormula: typeof compileFormula;
}

export type WallFunctions = Pick<Wall, 'speed' | 'speedInTime' | 'motion' | 'scalars'>;

export interface Functions extends Pick<SimulationOptions, 'freestream' | 'forcing' | 'scalars'> {
  walls?: WallFunctions[];
}

export function samplerOfFormula(text: string, { compileFormula }: Compiler): Sampler {
  const formula = compileFormula(text);
  return (x, y) => formula({ x, y });
}

function mapEntries<From, To>(
  entries: Record<string, From> | undefined,
  change: (entry: From, name: string) => To,
): Record<string, To> | undefined {
  return (
    entries && Object.fromEntries(Object.entries(entries).map(([name, entry]) => [name, change(entry, name)]))
  );
}

function signalOf(path: string, entry: number | string, { compileFormula }: Compiler): (t: number) => number {
  if (typeof entry === 'number') return () => entry;
  const formula = at(path, () => compileFormula(entry, ['t']));
  return (t) => formula({ t });
}

function streamOf({ freestream }: Scenario, compiler: Compiler): Functions['freestream'] {
  if (!freestream?.some((component) => typeof component === 'string'))
    return freestream as number[] | undefined;
  const components = freestream.map((component, k) => signalOf(`freestream[${k}]`, component, compiler));
  return (t) => components.map((component) => component(t));
}

function motionOf(
  path: string,
  entry: Record<string, number | string> | undefined,
  compiler: Compiler,
): Wall['motion'] {
  const degrees = mapEntries(entry, (degree, name) => signalOf(`${path}.${name}`, degree, compiler));
  return degrees && ((t) => mapEntries(degrees, (degree) => degree(t)) ?? {});
}

type WallEntry = NonNullable<Scenario['walls']>[number];

export const isMoving = (entry: WallEntry): boolean =>
  entry.type !== 'flat' && Boolean(entry.motion ?? entry.free);

function fixedValueOf(
  entry: NonNullable<WallEntry['scalars']>[string],
  compiler: Compiler,
): NonNullable<Wall['scalars']>[string] {
  if (typeof entry === 'number') return entry;
  if (typeof entry === 'string') return samplerOfFormula(entry, compiler);
  const [value, where] = [fixedValueOf(entry.value, compiler), samplerOfFormula(entry.where, compiler)];
  return (x, y) => (where(x, y) === 0 ? undefined : typeof value === 'number' ? value : value(x, y));
}

export function functionsOf(scenario: Scenario, compiler: Compiler): Functions {
  const variables = ['x', 'y', 't', 'u', 'v', 'vorticity', ...Object.keys(scenario.scalars ?? {})];
  return {
    freestream: streamOf(scenario, compiler),
    forcing: mapEntries(scenario.forcing, (entry, name) => ({
      ...entry,
      rate: at(`forcing.${name}.rate`, () => compiler.compileFormula(entry.rate, variables)),
    })),
    scalars: mapEntries(scenario.scalars, (entry, name) => ({
      ...entry,
      initial: at(`scalars.${name}.initial`, () => samplerOfFormula(entry.initial, compiler)),
    })),
    walls: scenario.walls?.map((entry, i) => {
      const { speed, speedInTime, scalars } = entry;
      const inTime =
        speedInTime === undefined
          ? undefined
          : at(`walls[${i}].speedInTime`, () => compiler.compileFormula(speedInTime, ['t', 'x', 'y']));
      return {
        speed: typeof speed === 'string' ? at(`walls[${i}]`, () => samplerOfFormula(speed, compiler)) : speed,
        speedInTime: inTime && ((t, x, y) => inTime({ t, x, y })),
        scalars: mapEntries(scalars, (value, name) =>
          at(`walls[${i}].scalars.${name}`, () => fixedValueOf(value, compiler)),
        ),
        ...(entry.type !== 'flat' && { motion: motionOf(`walls[${i}].motion`, entry.motion, compiler) }),
      };
    }),
  };
}
