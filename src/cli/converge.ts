import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { convergenceStudy } from '../diagnostics/convergence.js';
import { difference, velocityError, type Norms } from '../diagnostics/errors.js';
import type { ExactField } from '../fields/field.js';
import { writeAtomically } from '../io/files/atomic-file.js';
import { readContourOptions } from '../patches/contour.js';
import { plotSvg } from '../render/plot.js';
import { UsageError } from '../scenario/errors.js';
import { fieldOf, ownEntries, type Host } from '../scenario/flow.js';
import { loadScenario } from '../scenario/load.js';
import { flowOf, type PlaneFlow } from '../scenario/method.js';
import { keysOf } from '../scenario/overrides.js';
import type { Scenario } from '../scenario/schema.js';
import { contourToleranceFor } from '../simulation/setup/accuracy.js';
import { csvLines } from './csv.js';
import { hostOf } from './host.js';
import { Progress } from './progress.js';
import { whyOrderIsLow } from './time-order.js';

export interface ConvergeOptions {
  out: string;
  set?: string[];
  vary?: string;
  levels: number;
  force?: boolean;
  quiet?: boolean;
}

/** The entries that set the resolution in space. */
function resolutionsOf({ accuracy, mesh, remesh, patches, contours, method }: Scenario): string[] {
  if (method?.type === 'quadrature') return ['method.count'];
  if (method?.type === 'sheets') return ['method.gap'];
  if (method && method.type !== 'triangles')
    return [
      'method.spacing',
      ...('kernel' in method && method.kernel && 'delta' in method.kernel ? ['method.kernel.delta'] : []),
    ];
  const ofMesh = {
    adaptive: ['mesh.tolerance'],
    uniform: ['mesh.spacing'],
    random: ['mesh.count'],
    file: [],
    points: [],
  };
  return [
    ...(accuracy ? ['accuracy'] : []),
    ...(mesh ? ofMesh[mesh.type] : []),
    ...(remesh && remesh.tolerance ? ['remesh.tolerance'] : []),
    ...(patches?.length && (!accuracy || contours?.tolerance) ? ['contours.tolerance'] : []),
  ];
}

/** What an entry is multiplied by when lengths are halved: tolerances and accuracy go as their square. */
function factorOf(name: string): number {
  return /count$/.test(name)
    ? 4
    : /nodes$/.test(name)
      ? 2
      : /(tolerance|accuracy)$/.test(name)
        ? 1 / 4
        : 1 / 2;
}

/** These entries leave a field's exact solution true, or are judged on their own. Any other effect rules it out. */
const KEEP_EXACT_SOLUTION =
  'accuracy mesh order remesh conserve contours regrid scalars period viscosity'.split(' ');

/** The exact solution, if the scenario is a single field that has one, in the free plane or with its own period. */
function exactOf(scenario: Scenario, host: Host): ExactField | undefined {
  const field = fieldOf(scenario, host);
  const { viscosity, fields, period } = scenario;
  const ownPeriod = field && 'period' in field ? String(field.period) : undefined;
  const isSet = (value: unknown): boolean =>
    typeof value === 'object' ? Object.values(value as object).some(Boolean) : Boolean(value);
  // A modon takes these two from the scenario.
  const kept = [
    ...KEEP_EXACT_SOLUTION,
    ...(fields?.[0]?.type === 'modon' ? ['beta', 'deformationRadius'] : []),
  ];
  const isAlone =
    ownPeriod === period?.join() &&
    ownEntries.every((name) => kept.includes(name) || !isSet(scenario[name])) &&
    (!viscosity || fields?.[0].type === 'lambOseen');
  return field && 'velocity' in field && isAlone ? (field as ExactField) : undefined;
}

export function converge(path: string, options: ConvergeOptions): void {
  const { out, set = [], levels } = options;
  if (!(Number.isInteger(levels) && levels >= 2 && levels <= 10))
    throw new UsageError('--levels must be a whole number from 2 to 10.');
  const [table, plot] = ['convergence.csv', 'convergence.svg'].map((name) => join(out, name));
  if (!options.force && (existsSync(table) || existsSync(plot)))
    throw new UsageError(`${out} already holds a study. Replace it with --force, or use another folder.`);
  const host = hostOf();
  const base = loadScenario(path, set);
  const names = options.vary?.split(',') ?? resolutionsOf(base);
  if (names.length === 0)
    throw new UsageError('This scenario has no resolution to refine. Name an entry with --vary, such as dt.');
  const defaults: Record<string, () => number> = {
    dt: () => flowOf({ integrator: 'rk4', ...base }, host).dt,
    'contours.tolerance': () =>
      readContourOptions({}, base.accuracy && contourToleranceFor(base.accuracy)).tolerance,
  };
  const firsts = names.map((name) => {
    const value =
      keysOf(name).reduce(
        (holder: unknown, key) => (holder as Record<string, unknown> | undefined)?.[key],
        base,
      ) ?? defaults[name]?.();
    if (typeof value !== 'number') throw new UsageError(`--vary ${name}: the scenario has no number there.`);
    return value;
  });
  const valuesAt = (level: number): number[] => firsts.map((value, i) => value * factorOf(names[i]) ** level);
  mkdirSync(out, { recursive: true });

  const runAt = (level: number): PlaneFlow => {
    const overrides = valuesAt(level).map((value, i) => `${names[i]}=${value}`);
    if (!options.quiet) console.error(`running with ${overrides.join(' ')}`);
    const flow = flowOf(loadScenario(path, [...set, ...overrides]), host);
    const progress = new Progress(0, base.endTime, options.quiet ?? false);
    try {
      flow.advanceTo(base.endTime, ({ time }) => progress.step(time));
    } finally {
      progress.stop();
    }
    return flow;
  };
  // An exact solution would show the error in space, which a shorter step does not reduce.
  const exact = names.join() === 'dt' ? undefined : exactOf(base, host);
  const flows = Array.from({ length: exact ? levels : levels + 1 }, (_, level) => runAt(level));
  const errors = flows
    .slice(0, levels)
    .map((flow, level): Norms =>
      exact ? velocityError(flow, exact) : difference(flow, flows[level + 1]).velocity,
    );

  if (errors.some(({ linf }) => linf === 0))
    throw new UsageError(
      `Runs with other values of ${names.join(', ')} do not differ, so there is no order to observe.`,
    );

  const scales = errors.map((_, level) => 2 ** -level);
  const { orders, order } = convergenceStudy(scales, (scale) => errors[scales.indexOf(scale)].linf);
  const header = ['scale', ...names, 'nodes', 'l1', 'l2', 'linf', 'order'];
  const rows = errors.map(({ l1, l2, linf }, level) => [
    scales[level],
    ...valuesAt(level),
    flows[level].nodes().weights.length,
    l1,
    l2,
    linf,
    orders[level - 1] ?? '',
  ]);
  const against = exact ? 'the exact solution' : 'the next finer run';
  writeAtomically(table, csvLines([header, ...rows]));
  const series = (['l1', 'l2', 'linf'] as const).map((norm) => ({
    label: norm,
    x: scales,
    y: errors.map((error) => error[norm]),
  }));
  writeAtomically(
    plot,
    plotSvg(series, {
      title: `Against ${against}: order ${order.toFixed(2)}`,
      xLabel: 'scale of the resolution',
      yLabel: 'relative velocity error',
      logX: true,
      logY: true,
    }),
  );
  const cell = (value: string | number, k: number): string =>
    (typeof value === 'number'
      ? String(Number.isInteger(value) ? value : value.toPrecision(3))
      : value
    ).padStart(Math.max(header[k].length, 9));
  console.log([header, ...rows].map((row) => row.map(cell).join('  ')).join('\n'));
  console.log(
    `Velocity errors at t = ${base.endTime} against ${against}. Observed order: ${order.toFixed(2)}.`,
  );
  const reason = names.join() === 'dt' && whyOrderIsLow(base, order, errors[levels - 1].linf);
  if (reason) host.onWarning(reason);
}
