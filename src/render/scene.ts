import type { Wall } from '../bodies/geometry/wall.js';
import type { FlowState } from '../diagnostics/errors.js';
import { loopsOf } from '../geometry/loops.js';
import type { Periodicity } from '../geometry/periodicity.js';
import { polygonArea } from '../geometry/polygon.js';
import { windingSum } from '../geometry/winding.js';
import { checkMesh, type Mesh } from '../mesh/mesh.js';
import { interpolate } from '../mesh/sample.js';
import { checkFinite, checkPoints, show } from '../numerics/checks.js';
import type { VortexSheet } from '../particles/sheets/sheet.js';
import type { Patch } from '../patches/patch.js';
import { Simulation } from '../simulation/simulation.js';
import { fastStream } from '../summation/fmm/evaluate.js';
import { triangleSources } from '../summation/fmm/sources.js';

/** What a picture shows. Any flow is a scene. */
export interface Scene {
  /** The time, which is written above the picture. */
  readonly time?: number;
  /** The mesh that holds the smooth vorticity. */
  readonly mesh?: Mesh;
  /** Sharp patches of vorticity, which are drawn with their outlines. */
  readonly patches?: readonly Patch[];
  /** The walls, whose solids are drawn in grey. */
  readonly walls?: readonly Wall[];
  /** The tracers, which are drawn as dots. */
  readonly tracers?: ArrayLike<number>;
  /** The vortex sheets, which are drawn as curves. */
  readonly sheets?: readonly Pick<VortexSheet, 'points' | 'closed'>[];
  /** A particle method's particles. */
  readonly points?: ArrayLike<number>;
  /** A particle method's vorticity. */
  vorticity?(targets: Float64Array): Float64Array;
  /** The stream function, which is needed for streamlines. */
  streamFunction?(targets: Float64Array): Float64Array;
}

/** A scene's parts, read once. */
export interface Contents extends Scene {
  /** The range of the colours, if it is not to be the largest |ω|. */
  range?: number;
  /** The scene itself, if it is a flow. */
  flow?: FlowState;
  periodicity?: Periodicity;
  vorticity(targets: Float64Array): Float64Array;
  streamFunction(targets: Float64Array): Float64Array;
}

export function contentsOf(source: Scene | Mesh): Contents {
  if (typeof source !== 'object' || source === null)
    throw new TypeError(`A picture needs a flow or a mesh, but got ${show(source)}.`);
  const flow = 'velocity' in source && 'nodes' in source ? (source as unknown as FlowState) : undefined;
  if (!('triangles' in source) && source.points && source.vorticity && source.streamFunction) {
    const { time, points, sheets, tracers } = source;
    return {
      flow,
      time,
      points,
      sheets,
      tracers,
      vorticity: source.vorticity.bind(source),
      streamFunction: source.streamFunction.bind(source),
    };
  }
  const {
    time,
    mesh,
    patches = [],
    walls = [],
    tracers = [],
  }: Scene = 'triangles' in source ? { mesh: source } : source;
  walls.forEach(({ points }, i) => checkPoints(`walls[${i}].points`, points));
  if (mesh || patches.length + walls.length === 0) checkMesh(mesh as Mesh);
  checkPoints('tracers', tracers);
  patches.forEach(({ points }, i) => checkPoints(`patches[${i}].points`, points));
  const strengths = patches.map(
    ({ points, vorticity }, i) =>
      Math.sign(polygonArea(points)) * checkFinite(`patches[${i}].vorticity`, vorticity),
  );
  const sharp = windingSum(loopsOf(patches.map(({ points }) => points)), strengths);
  const vorticity = (targets: Float64Array): Float64Array => {
    if (source instanceof Simulation) return source.vorticity(targets);
    const smooth = mesh ? interpolate(mesh, targets) : new Float64Array(targets.length / 2);
    return smooth.map((value, i) => value + sharp(targets[2 * i], targets[2 * i + 1]));
  };
  const streamFunction = (targets: Float64Array): Float64Array => {
    if ('triangles' in source)
      return fastStream(triangleSources(source, false), targets, { tolerance: 1e-6 });
    if (source.streamFunction) return source.streamFunction(targets);
    throw new TypeError('Streamlines need a flow or a mesh.');
  };
  const { shedVorticity: range, periodicity }: Partial<Simulation> =
    source instanceof Simulation ? source : {};
  const dots = source instanceof Simulation ? source.movingTracers : tracers;
  return { flow, periodicity, time, mesh, patches, walls, tracers: dots, range, vorticity, streamFunction };
}
