// From a Simulation's options to what it starts with.
import type { Domain } from '../domain/domain.js';
import { FreePlane } from '../domain/free-plane.js';
import { WalledPlane } from '../domain/walled-plane.js';
import { mostVertices, reconstruct } from '../reconstruction/reconstruction.js';
import { readRemeshOptions } from '../remeshing/options.js';
import { Boundary } from '../walls/boundary.js';
import { missedSpeedWarning } from '../walls/wall-speeds.js';
import type { SumSettings } from '../wasm/sum-options.js';
import { firstState } from './first-state.js';
import type { Warn } from './operators/operator.js';
import { hasNoSlip, readSettings, resolutionOf, type Settings, type SimulationOptions } from './options.js';
import { checkReynolds } from './reynolds-check.js';
import type { Reconstruct, State } from './state.js';
import { wallResolutionOf, type WallResolution } from './wall-resolution.js';

export interface Setup {
  settings: Settings;
  domain: Domain;
  /** With no-slip walls. */
  resolution?: WallResolution;
  reconstruct: Reconstruct;
  first: State;
}

/** @param known The resolution that a checkpoint holds. */
export function setUp(
  options: SimulationOptions,
  summation: SumSettings,
  warn: Warn,
  known?: WallResolution,
): Setup {
  const settings = readSettings(options);
  const { walls, freestream, order } = settings;
  const { mesh, remesh } = resolutionOf(options, settings);
  const resolution =
    known ?? (hasNoSlip(walls) ? wallResolutionOf(settings, mesh, summation.threads) : undefined);
  const missed = resolution && !known && missedSpeedWarning(walls, resolution.polygons, resolution.speeds);
  if (missed) warn('wallSpeed', missed);
  const domain =
    walls.length > 0
      ? new WalledPlane(new Boundary(walls, resolution?.polygons, resolution?.speeds), freestream, summation)
      : new FreePlane(freestream, summation);
  const toOrder: Reconstruct = (triangulation, storage) =>
    reconstruct(triangulation, order, summation.threads, storage);
  const first = firstState({ ...options, mesh }, settings, domain, toOrder, warn, resolution);

  // Only now is the number of vertices known, since walls add some and remove others.
  if (remesh !== undefined) {
    const [{ count }, limit] = [first.mesh, mostVertices(order)];
    if (resolution && !known) {
      const { maxVertices } = readRemeshOptions(remesh, remesh.maxVertices === undefined ? count : 0, limit);
      checkReynolds(resolution, settings, { first: count, most: maxVertices }, warn);
    }
    settings.remesh = readRemeshOptions(remesh, count, limit);
  }
  return { settings, domain, resolution, reconstruct: toOrder, first };
}
