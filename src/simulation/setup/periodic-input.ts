// A periodic flow's field or mesh, brought into its cell, and the warnings that they earn.
import { isSpanning, type CheckedWall } from '../../bodies/geometry/checked-wall.js';
import { heightsBetween } from '../../bodies/geometry/spanning-walls.js';
import { linesWalls } from '../../bodies/geometry/wall-distance.js';
import type { Domain, Sources } from '../../domain/domain.js';
import type { Field } from '../../fields/field.js';
import { ownPeriodOf, repeated, tiled } from '../../fields/repeated.js';
import { mismatchWarning } from '../../fields/seam-warning.js';
import { boundsOf } from '../../geometry/bounds.js';
import { Periodicity, type Period } from '../../geometry/periodicity.js';
import { cellOfMesh, periodicMeshOf } from '../../mesh/generation/periodic-import.js';
import { bareMesh, type Mesh } from '../../mesh/mesh.js';
import { centroidOf, integralsOf } from '../balances/integrals.js';
import type { Warn } from '../operators/operator.js';
import type { State } from '../state.js';

/** A mismatch below this fraction of the peak, or a circulation below it of ∫|ω| dA, is the error of a mesh. */
const NOTABLE = 0.01;

/** A patch is summed as triangles that are smaller than the cell. */
const MOST_COVERED = 4000;

const percent = (fraction: number): string => `${Number((100 * fraction).toPrecision(2))}%`;

export function periodicityOf(
  period: Period,
  { field, mesh }: { field?: Field; mesh?: Mesh },
  walls: readonly CheckedWall[],
): Periodicity {
  if (mesh?.points.length) return cellOfMesh(mesh, period);
  return new Periodicity(period, field?.bounds ?? [walls.find(isSpanning)?.points[0] ?? 0, 0]);
}

/** The same cell, closed by any walls that span it. */
export function withinWalls(cell: Periodicity, walls: readonly CheckedWall[]): Periodicity {
  return walls.some(isSpanning)
    ? new Periodicity([walls[0].period as number], cell.origin, heightsBetween(walls))
    : cell;
}

export function periodicField(given: Field, periodicity: Periodicity, warn: Warn): Field {
  const field = tiled(given, periodicity);
  const [mismatch, own] = [mismatchWarning(field, periodicity), ownPeriodOf(given)];
  if (mismatch)
    warn('mismatch', own ? `${mismatch} The field's own period is [${own.join(', ')}].` : mismatch);
  return repeated(field, periodicity);
}

export function periodicMesh(
  given: Mesh,
  periodicity: Periodicity,
  walls: readonly CheckedWall[],
  warn: Warn,
): { mesh: Mesh; ids?: Uint32Array } {
  if (given.points.length === 0) return { mesh: given };
  // A mesh that ends at the walls keeps its triangles, on which the new wall nodes and layers find their values.
  if (linesWalls(given, walls)) return { mesh: { ...bareMesh(given), periodicity } };
  const { mismatch, ...fitted } = periodicMeshOf(given, periodicity);
  if (mismatch > NOTABLE) {
    warn(
      'mismatch',
      `The mesh does not match across the period: vertices on opposite edges differ by ${percent(mismatch)} of the peak. The first of each pair was kept. Check the period.`,
    );
  }
  return fitted;
}

/** Refuses a state that no step could sum, and warns of a net circulation. */
export function checkPeriodicState({ sources, positions }: State, domain: Domain, warn: Warn): void {
  const periodicity = domain.periodicity as Periodicity;
  const cells = sources.patches.contours.reduce((most, { points }) => {
    const [minX, minY, maxX, maxY] = boundsOf(points).map((bound) => bound / periodicity.shortest);
    return Math.max(most, (maxX - minX) * (maxY - minY));
  }, 0);
  if (cells > MOST_COVERED)
    throw new RangeError(
      `A patch spans ${Math.round(cells)} squares of the shorter period, past the limit of ${MOST_COVERED}. Check its units.`,
    );
  // The sum refuses a strip that is too tall, which is better learnt now than in the first step.
  if (periodicity.isStrip) domain.velocity(sources, positions.subarray(0, 2));
  if (!domain.green.deformationRadius) checkNetCirculation(sources, periodicity, warn);
}

function checkNetCirculation(sources: Sources, { overArea }: Periodicity, warn: Warn): void {
  const { circulation, absolute } = integralsOf(sources, centroidOf(sources));
  if (overArea === 0 || !(Math.abs(circulation) > NOTABLE * absolute.circulation)) return;
  const [total, mean] = [circulation, circulation * overArea].map((value) => Number(value.toPrecision(3)));
  warn(
    'netCirculation',
    `The cell has a net circulation of ${total}, which no doubly periodic velocity can have. The flow is that of the vorticity less its mean of ${mean}. Add vorticity of the other sign, or use a period along x alone.`,
  );
}
