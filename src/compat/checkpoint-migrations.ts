// Converts the records of earlier versions of the checkpoint format to today's.
import { perimeterOf, subdividedPolygon } from '../geometry/polygon.js';
import type { FlowRecord } from '../simulation/checkpoint/flow-record.js';
import type { SimulationRecord } from '../simulation/checkpoint/record.js';

/** Only the Simulation's part differs in version 1. */
interface SimulationRecordV1 {
  settings: SimulationRecord['options'];
  mesh: SimulationRecord['mesh']['delaunay'] & {
    vorticity: Float64Array;
    ids: Uint32Array;
    nextId: number;
    given?: Uint32Array;
    counts: { repairs: number; rebuilds: number };
  };
  ledger: { circulation: number; absorbed: number[]; owed: number; spread: number; firstCount: number };
  contours: { points: Float64Array; jump: number; area: number; radius: number }[];
}

function fromVersion1(record: FlowRecord): FlowRecord {
  if (record.kind !== 'Simulation') return record;
  const { settings, mesh, ledger, contours } = record.own as SimulationRecordV1;
  const { vorticity, ids, nextId, given, counts, corners, points, duplicates } = mesh;
  const own: SimulationRecord = {
    options: settings,
    mesh: {
      fields: { vorticity },
      ids,
      nextId,
      firstWallId: ledger.firstCount,
      triangles: given,
      delaunay: { corners, points, duplicates },
      ...counts,
    },
    contours: contours.map(({ points, ...contour }) => ({ nodes: points.length / 2, ...contour })),
    budget: {
      meshCirculation: ledger.circulation,
      wallFlux: ledger.absorbed,
      secondMoment: 0,
      energy: 0,
      enstrophy: 0,
      restored: 0,
    },
    stored: { pendingHalfStep: ledger.owed, fourNuTSinceGrowth: ledger.spread },
  };
  return { ...record, own };
}

/** Version 2 left out the panels of slip walls, whose sides were then all cut to a hundredth of their perimeter. */
function fromVersion2(record: FlowRecord): FlowRecord {
  if (record.kind !== 'Simulation') return record;
  const own = record.own as SimulationRecord;
  const panels = own.options.walls?.map(({ points }) => subdividedPolygon(points, perimeterOf(points) / 100));
  const onWalls = Object.entries(own.onWalls ?? {}).filter(([name]) => name !== 'meanVorticity');
  return {
    ...record,
    own: { ...own, panels: own.noSlip ? undefined : panels, onWalls: Object.fromEntries(onWalls) },
  };
}

/** Entry i leads from version i + 1 to the next. */
const migrations = [fromVersion1, fromVersion2];

export const CHECKPOINT_VERSION = migrations.length + 1;

export function migrated(record: FlowRecord, version: number): FlowRecord {
  return migrations.slice(version - 1).reduce((older, migrate) => migrate(older), record);
}
