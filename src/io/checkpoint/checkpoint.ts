import type { Wall } from '../../bodies/geometry/wall.js';
import { migrated } from '../../compat/checkpoint-migrations.js';
import { checkOptions, show } from '../../numerics/checks.js';
import {
  Blob3dSimulation,
  BlobSimulation,
  DesingularizedSimulation,
  QuadratureSimulation,
  SheetSimulation,
  SphereSimulation,
  SurfaceSimulation,
} from '../../particles/index.js';
import type { FlowRecord } from '../../simulation/checkpoint/flow-record.js';
import { flowFunctionNames } from '../../simulation/checkpoint/recorded-functions.js';
import { Flow, type FlowOptions } from '../../simulation/flow.js';
import type { Scalar } from '../../simulation/scalars/scalars.js';
import type { SimulationOptions } from '../../simulation/setup/options.js';
import { Simulation } from '../../simulation/simulation.js';
import { TetrahedralSimulation } from '../../tetrahedra/simulation.js';
import { writeAtomically } from '../files/atomic-file.js';
import { FileError } from '../files/file-error.js';
import { readBytes } from '../files/text-file.js';
import { decodeCheckpoint, encodeCheckpoint, MAX_CHECKPOINT_BYTES } from './format.js';

/** The options of a flow that a checkpoint does not hold: two that do not affect its results, and its functions. */
export type ResumeOptions = Pick<FlowOptions, 'threads' | 'onWarning'> & {
  /** The flow's free stream, which is needed if it was a function. */
  freestream?: SimulationOptions['freestream'];
  /** The flow's forcing terms, which are needed if it had any. A term without `bounds` keeps the bounds that it had. */
  forcing?: SimulationOptions['forcing'];
  /** The flow's operators, which are needed if it had any. */
  operators?: SimulationOptions['operators'];
  /**
   * The walls' functions, which are needed if a wall has a `speedInTime`, a `motion` or a function among its
   * `scalars`. Without its function, a wall's `speed` has the values that it had at the nodes.
   */
  walls?: readonly Pick<Wall, 'speed' | 'speedInTime' | 'motion' | 'scalars'>[];
  /**
   * The scalars' `initial` functions, which matter for a scalar that keeps varying far away. Without its `initial`,
   * such a scalar flows in with the values at the mesh's edge, and the flow warns.
   */
  scalars?: Readonly<Record<string, Pick<Scalar, 'initial'>>>;
};

/** The contents of a checkpoint. */
export interface Checkpoint<Kind extends Flow = Simulation> {
  /** The flow, ready to go on. It is of the class that was written. */
  flow: Kind;
  /** The metadata that was stored with the flow. */
  metadata: unknown;
}

const kinds: Record<string, { revive(record: never, options: ResumeOptions): Flow } | undefined> = {
  Simulation,
  BlobSimulation,
  DesingularizedSimulation,
  QuadratureSimulation,
  SheetSimulation,
  SurfaceSimulation,
  SphereSimulation,
  Blob3dSimulation,
  TetrahedralSimulation,
};

/**
 * Saves a flow so that it can go on bit for bit. The file is replaced atomically: if the write fails or the
 * process dies, the earlier checkpoint is still there.
 *
 * @param metadata - Anything of your own that JSON can hold, and typed arrays.
 *
 * @example
 * ```ts
 * import { gaussian, Simulation } from 'trivortex';
 * import { readCheckpoint, writeCheckpoint } from 'trivortex/io';
 *
 * writeCheckpoint('vortex.bin', new Simulation({ field: gaussian() }), { case: 7 });
 * const { flow, metadata } = readCheckpoint('vortex.bin');
 * flow.advanceTo(1);
 * console.log(flow.time, metadata);
 * ```
 */
export function writeCheckpoint(path: string, flow: Flow, metadata?: unknown): void {
  if (!(flow instanceof Flow))
    throw new TypeError(`writeCheckpoint needs a path and then a flow, but got ${show(flow)}.`);
  writeAtomically(path, encodeCheckpoint({ record: flow.record(), metadata }));
}

/**
 * Opens a checkpoint of this or any earlier release. A damaged one is refused.
 *
 * @param options - A flow's functions are passed here as they were to its constructor. An error names any that is missing.
 */
export function readCheckpoint<Kind extends Flow = Simulation>(
  path: string,
  options: ResumeOptions = {},
): Checkpoint<Kind> {
  checkOptions('readCheckpoint', options, ['threads', 'onWarning', ...flowFunctionNames]);
  const { metadata, revive } = openCheckpoint<Kind>(path);
  return { flow: revive(options), metadata };
}

/** A checkpoint whose metadata is read first, since that may tell the flow's functions. */
export function openCheckpoint<Kind extends Flow>(
  path: string,
): { metadata: unknown; revive(options: ResumeOptions): Kind } {
  const { version, contents } = decodeCheckpoint(path, readBytes(path, MAX_CHECKPOINT_BYTES));
  const { record, metadata } = contents as {
    record: FlowRecord;
    metadata: unknown;
  };
  const kind = kinds[record.kind];
  if (!kind)
    throw new FileError(
      path,
      undefined,
      `this release does not know flows of the kind ${show(record.kind)}. Upgrade trivortex.`,
    );
  const revive = (options: ResumeOptions): Kind => {
    const misplaced = kind !== Simulation && flowFunctionNames.find((name) => options[name] !== undefined);
    if (misplaced) throw new TypeError(`The checkpoint holds a ${record.kind}, which has no ${misplaced}.`);
    return kind.revive(migrated(record, version) as never, options) as Kind;
  };
  return { metadata, revive };
}
