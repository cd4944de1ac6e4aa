// One run of the treecode's module with given settings: lay out the trees and tables, gather, evaluate.
import type { Exports, Pointer } from '../../wasm/module.js';
import { constantsOf, Structs, type Layout } from '../../wasm/struct.js';
import type { Workspace } from '../../wasm/workspace.js';
import { callSafely } from './direct.js';
import { isHarmonic } from './kernel.js';
import { host, openSpace } from './module.js';
import { outputsOf, type Problem, type Tetrahedra } from './problem.js';
import { tablesOf } from './tables.js';
import { termsOf } from './terms.js';
import { buildTree, type Cluster, type Tree } from './tree.js';

/**
 * Which targets share an expansion: none, those of a leaf (Boateng), or those of clusters of any size
 * (Duan & Krasny).
 */
export type Traversal = 'particle-cluster' | 'leaf-cluster' | 'cluster-cluster';
export const traversals: readonly Traversal[] = ['particle-cluster', 'leaf-cluster', 'cluster-cluster'];

export interface Settings {
  traversal: Traversal;
  barycentric: boolean;
  order: number;
  theta: number;
  leafSize: number;
  /** The leaf size of the targets' tree. Default: `leafSize`. */
  targetLeafSize?: number;
  /** The errors allowed to one interaction in values and in gradients. Without them the order is fixed. */
  budgets?: [value: number, gradient: number];
  /** The tolerance of the tables, the core, and the rules on tetrahedra. */
  tolerance: number;
  /** Whether each pair counts once, toward the total energy. */
  mutual?: boolean;
  threads?: number;
}

/** Subtrees of about this many targets are the threads' tasks. It is fixed, so that results do not depend on the threads. */
const TASK_SIZE = 4096;
/** A sum costs about this many times as much a point as the FMM. */
const WORK_PER_POINT = 10;

type TaskName = 'gatherClusters' | 'gatherParents' | 'evaluateClusters';
type Space = Workspace<TaskName, Exports<TaskName>>;

type Layouts = Record<'Job' | 'Cluster' | 'Term' | 'Form' | 'Traversal', Layout>;
let known: Layouts | undefined;

function layoutsOf(kernels: object): Layouts {
  const names = ['Job', 'Cluster', 'Term', 'Form', 'Traversal'];
  return Object.fromEntries(names.map((name) => [name, constantsOf(kernels, name)])) as Layouts;
}

/** The results for each target; in a mutual run, the total energy alone. */
export function runTreecode(problem: Problem, settings: Settings): Float64Array {
  const { dimension, sources, targets } = problem;
  const sourceTree = buildTree(
    sources,
    dimension,
    settings.leafSize,
    settings.budgets !== undefined,
    problem.tetrahedra?.radii,
  );
  const targetTree =
    targets === sources
      ? sourceTree
      : buildTree(
          targets,
          dimension,
          settings.targetLeafSize ?? settings.leafSize,
          settings.budgets !== undefined,
        );
  for (let octaves = 48; octaves < 2000; octaves *= 2) {
    const results = attempt(problem, settings, sourceTree, targetTree, octaves);
    if (results) return results;
  }
  throw new RangeError('Two points are apart by less than 1e-150, which the kernel cannot resolve.');
}

/** Nothing if some points were closer than the tables reach. */
function attempt(
  problem: Problem,
  settings: Settings,
  sourceTree: Tree,
  targetTree: Tree,
  octaves: number,
): Float64Array | undefined {
  const { pass, dimension, weights, gradient, tetrahedra } = problem;
  const { widest = Infinity } = pass;
  const { barycentric, order, budgets = [0, 0], mutual = false } = settings;
  const [sourceCount, targetCount] = [sourceTree.order.length, targetTree.order.length];
  const [channels, outputs] = [weights.length / sourceCount, outputsOf(problem)];
  const space = openSpace<TaskName, Exports<TaskName>>(
    WORK_PER_POINT * (targetCount + (tetrahedra ? sourceCount : 0)),
    pass.callback ? 1 : settings.threads,
  );
  const layouts = (known ??= layoutsOf(space.kernels));

  const sorted = new Float64Array((3 + channels) * sourceCount);
  sourceTree.order.forEach((index, i) => {
    for (let k = 0; k < 3 + channels; k++)
      sorted[(3 + channels) * i + k] =
        k < 3 ? sourceTree.points[3 * i + k] : weights[channels * index + k - 3];
  });
  const [from, to] = [sourceTree.clusters[0], targetTree.clusters[0]];
  const diameter =
    Math.hypot(...from.center.map((x, k) => Math.abs(x - to.center[k]) + from.half[k] + to.half[k])) || 1;
  const { lowOctave, ...tables } = tablesOf(pass, gradient, diameter, octaves, settings.tolerance);
  const { terms, counts, sums, harmonicSums } = termsOf(
    layouts.Term,
    dimension,
    barycentric ? 0 : order + Number(gradient) + Number(pass.form === 'curl'),
  );

  const seriesBytes = 8 * channels * counts[counts.length - 1];
  const proxiesOf = ({ half }: Cluster): number => (order + 1) ** half.filter(Boolean).length;
  const sourceBytes = (cluster: Cluster): number =>
    !barycentric
      ? cluster.radius > widest
        ? 0
        : seriesBytes
      : cluster.count > proxiesOf(cluster)
        ? 8 * (3 + channels) * proxiesOf(cluster)
        : 0;
  const results = space.allocate(8 * outputs * targetCount);
  const potential = space.copyReals(tables.potential);
  const fields: Record<string, number | undefined> = {
    ...(pass.recurrence as object),
    ...Object.fromEntries(
      Object.entries(tables).map(([name, table]) => [
        name,
        table && name !== 'potential' ? space.copyReals(table) : potential,
      ]),
    ),
    ...{
      channels,
      outputs,
      results,
      lowOctave,
      order,
      dimension,
      theta: settings.theta,
      mutual: Number(mutual),
      barycentric: Number(barycentric),
    },
    form: layouts.Form[pass.callback ? 'callback' : gradient ? `${pass.form}Gradient` : pass.form],
    sources: space.copyReals(sorted),
    targets: space.copyReals(targetTree.points),
    sourceClusters: layOut(
      space,
      layouts.Cluster,
      sourceTree,
      sourceBytes,
      proxiesOf,
      strengthsOf(sourceTree, sorted, channels),
    ),
    targetClusters: layOut(
      space,
      layouts.Cluster,
      targetTree,
      () => (settings.traversal === 'particle-cluster' ? 0 : seriesBytes),
      proxiesOf,
    ),
    traversal: layouts.Traversal[settings.traversal.replace('-cluster', '')],
    valueBudget: budgets[0],
    gradientBudget: budgets[1],
    pairError: settings.tolerance / 100,
    core: pass.core?.(settings.tolerance),
    cutoff: pass.cutoff?.(settings.tolerance) ?? Infinity,
    widest,
    terms: space.copyIndices(terms),
    counts: space.copyIndices(counts),
    sums: space.copyIndices(sums),
    harmonicSums: dimension === 3 && !barycentric && isHarmonic(pass) ? space.copyIndices(harmonicSums) : 0,
    ...(tetrahedra && layOutTetrahedra(space, tetrahedra, sourceTree)),
  };
  const job = space.copyIndices(new Structs(layouts.Job, 1).set(0, fields).words);
  const taskSize = Math.min(TASK_SIZE, Math.max(256, targetCount / 16));
  const rootsBelow = (index: number): number[] => {
    const { count, child, childCount } = targetTree.clusters[index];
    return count <= taskSize || !childCount
      ? [index]
      : Array.from({ length: childCount }, (_, k) => rootsBelow(child + k)).flat();
  };
  const roots = rootsBelow(0);
  const rootList = space.copyIndices(roots);
  const found = space.reals(results, outputs * targetCount).fill(0);

  const gatherTasks = Math.min(sourceTree.clusters.length, 64);
  space.run('gatherClusters', gatherTasks, job, sourceTree.clusters.length, gatherTasks);
  if (tetrahedra) space.run('gatherParents', 1, job, sourceTree.clusters.length);
  try {
    host.callKernel = pass.callback && summing(pass.callback, space.reals(0, rootList / 8));
    space.run('evaluateClusters', roots.length, job, rootList);
  } finally {
    host.callKernel = undefined;
  }
  if (!pass.isSmooth && space.reals(job + layouts.Job.tooClose, 1)[0]) return undefined;

  if (mutual) {
    const { bytes, energy } = layouts.Cluster;
    const first = (fields.targetClusters as Pointer) + energy;
    const far = targetTree.clusters.reduce((sum, _, i) => sum + space.reals(first + i * bytes, 1)[0], 0);
    return Float64Array.of(found.reduce((sum, value, i) => sum + value * sorted[4 * i + 3], far));
  }
  const unsorted = new Float64Array(found.length);
  targetTree.order.forEach((index, i) => {
    for (let k = 0; k < outputs; k++) unsorted[outputs * index + k] = found[outputs * i + k];
  });
  return unsorted;
}

function summing(
  callback: NonNullable<Problem['pass']['callback']>,
  memory: Float64Array,
): typeof host.callKernel {
  return (target, sources, count) => {
    const x = memory[target / 8],
      y = memory[target / 8 + 1],
      z = memory[target / 8 + 2];
    let sum = 0;
    for (let i = sources / 8, end = i + 4 * count; i < end; i += 4)
      sum += memory[i + 3] * callSafely(callback, x - memory[i], y - memory[i + 1], z - memory[i + 2]);
    return sum;
  };
}

/** For each cluster, the likely size of its moments, and the sum of its weights' magnitudes. */
function strengthsOf(
  { clusters }: Tree,
  sorted: Float64Array,
  channels: number,
): [strength: number, total: number][] {
  // Squares stand for weights of random sign, and the children's net weights for coherent ones.
  const sums = clusters.map(() => ({ squares: 0, total: 0, coherent: 0, net: [0, 0, 0] }));
  for (let index = clusters.length - 1; index >= 0; index--) {
    const { first, count, child, childCount } = clusters[index];
    const own = sums[index];
    for (let i = first; !childCount && i < first + count; i++) {
      for (let c = 0; c < channels; c++) {
        const weight = sorted[(3 + channels) * i + 3 + c];
        own.squares += weight * weight;
        own.total += Math.abs(weight);
        own.net[c] += weight;
      }
    }
    if (!childCount) own.coherent = Math.hypot(...own.net);
    for (const part of sums.slice(child, child + childCount)) {
      own.squares += part.squares;
      own.total += part.total;
      own.coherent += Math.hypot(...part.net);
      part.net.forEach((value, c) => (own.net[c] += value));
    }
  }
  return sums.map(({ squares, total, coherent }) => [Math.max(Math.sqrt(squares), coherent / 2), total]);
}

function layOut(
  space: Space,
  layout: Layout,
  { clusters }: Tree,
  bytesOf: (cluster: Cluster) => number,
  proxiesOf: (cluster: Cluster) => number,
  strengths?: number[][],
): Pointer {
  let series = space.allocate(clusters.reduce((sum, cluster) => sum + bytesOf(cluster), 0));
  const structs = new Structs(layout, clusters.length);
  clusters.forEach((cluster, i) => {
    const { center, half, radius, first, count, child, childCount } = cluster;
    const [[x, y, z], [halfX, halfY, halfZ], [strength, total]] = [center, half, strengths?.[i] ?? []];
    structs.set(
      i,
      { x, y, z, halfX, halfY, halfZ, radius, strength, total },
      {
        first,
        count,
        child,
        childCount,
        series: bytesOf(cluster) && series,
        proxyCount: proxiesOf(cluster),
        localOrder: -1,
      },
    );
    series += bytesOf(cluster);
  });
  return space.copyIndices(structs.words);
}

function layOutTetrahedra(
  space: Space,
  { vertices, corners, volumes, radii }: Tetrahedra,
  { order }: Tree,
): Record<string, Pointer> {
  return {
    vertices: space.copyReals(vertices),
    corners: space.copyIndices(corners.map((_, i) => corners[4 * order[i >> 2] + (i & 3)])),
    sizes: space.copyReals(
      new Float64Array(2 * order.length).map((_, i) => (i & 1 ? radii : volumes)[order[i >> 1]]),
    ),
  };
}
