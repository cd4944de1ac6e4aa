// The warnings that a user's field or mesh may earn.
import { fluidTest } from '../../bodies/geometry/checked-wall.js';
import { wallEdgeTest } from '../../bodies/geometry/wall-distance.js';
import { cutOffWarning } from '../../fields/cut-off.js';
import type { Field } from '../../fields/field.js';
import { ownPeriodOf } from '../../fields/repeated.js';
import { inspectBoundary } from '../../mesh/boundary.js';
import { circulationOf } from '../../mesh/cubics/moments.js';
import { fenceWhere } from '../../mesh/generation/fence.js';
import { bareMesh, type Mesh } from '../../mesh/mesh.js';
import { VORTICITY } from '../../mesh/nodal-field.js';
import { unrolled } from '../../mesh/unrolling.js';
import type { Patch } from '../../patches/patch.js';
import { Beta } from '../../terms/beta.js';
import { PressureGradient } from '../../terms/pressure-gradient.js';
import { checkHasSpace } from '../fem/flow-space.js';
import { makesVorticity, termsOf } from '../forcing/terms.js';
import type { Warn } from '../operators/operator.js';
import type { Settings } from './settings.js';

/** Vorticity below this fraction of the peak on a convex boundary adds less than the usual error of a mesh, and earns no warning. */
const NOTABLE_ON_BOUNDARY = 0.01;

/** A hole can be any size, so round one all but the far tail of a smooth vortex counts. */
const NOTABLE_ROUND_HOLES = 1e-6;

/** A change of the circulation by this fraction earns a warning. A fence may change it by as much. */
const NOTABLE_CHANGE = 0.01;

/** Refuses patches in a flow that would not keep their vorticity uniform, and operators in one that has no space. */
export function checkPatchesMayMove(settings: Settings, patches?: readonly Patch[]): void {
  const [operated] = Object.keys(settings.operators);
  if (operated !== undefined) checkHasSpace(`operators.${operated}`, settings, Boolean(patches?.length));
  if (!patches?.length) return;
  const remedy = 'Put that vorticity on the mesh, with rankine or kirchhoff.';
  if (settings.viscosity > 0)
    throw new RangeError(
      `viscosity cannot act on sharp patches: it would smooth their edges at once. ${remedy}`,
    );
  const term = termsOf(settings).find(
    (each) => each.field === VORTICITY && !(each instanceof PressureGradient || each instanceof Beta),
  );
  if (term)
    throw new RangeError(`${term.name} cannot act on sharp patches, whose values are fixed. ${remedy}`);
}

export function checkFirstField(field: Field, mesh: Mesh, settings: Settings, warn: Warn): void {
  const { walls, period } = settings;
  if (mesh.vorticity.every((value) => value === 0) && !makesVorticity(settings)) {
    warn(
      'emptyField',
      'The field is zero wherever it was sampled. If it has a vortex that is small beside its bounds, name that in features, or draw the bounds in.',
    );
  }
  const cutOff = !period && cutOffWarning(field, fluidTest(walls));
  const isPeriodic = ownPeriodOf(field) !== undefined;
  if (cutOff)
    warn(
      'cutOff',
      isPeriodic
        ? 'The field repeats, but the flow does not, and has only one cell of it. Pass period: field.period.'
        : cutOff,
    );
}

/** The order that `accuracy` chooses draws curves through a mesh's values, which noisy or steep data do not pin down. */
export function checkResolved(
  given: Mesh,
  circulation: number,
  { accuracy, order }: Settings,
  warn: Warn,
): void {
  if (accuracy === undefined) return;
  const mesh = unrolled(bareMesh(given));
  const linear = circulationOf(mesh);
  const magnitude = circulationOf({
    points: mesh.points,
    triangles: mesh.triangles,
    vorticity: mesh.vorticity.map(Math.abs),
  });
  const change = Math.abs(circulation - linear) / Math.max(Math.abs(linear), 0.1 * magnitude);
  if (!(change > Math.max(NOTABLE_CHANGE, 2 * accuracy))) return;
  warn(
    'unresolvedMesh',
    `The mesh does not resolve its vorticity to the accuracy: at order ${order} its circulation is ${circulation.toPrecision(4)}, and between straight lines ${linear.toPrecision(4)}. For noisy or steep measurements, order: 2 keeps the latter.`,
  );
}

/** Regridding fills the convex hull, so vorticity at the boundary would spread into whatever the mesh leaves out. */
export function fencedIfExposed(
  mesh: Mesh,
  { viscosity, walls }: Settings,
  isRemeshed: boolean,
  warn: Warn,
): Mesh {
  const { fraction, isNonConvex } = inspectBoundary(mesh, wallEdgeTest(mesh, walls));
  const isExposed = fraction > NOTABLE_ON_BOUNDARY;
  if ((isNonConvex && fraction > NOTABLE_ROUND_HOLES) || (isExposed && (viscosity > 0 || walls.length > 0))) {
    const { fenced, warning } = fenceWhere(mesh, fluidTest(walls));
    if (warning) warn('fence', warning);
    if (fenced.vorticity.length === mesh.vorticity.length) return fenced;
    const tearing = isRemeshed
      ? ''
      : ' Without remesh the flow will in time tear that fence, and circulation will drift.';
    warn(
      'boundary',
      `The mesh has vorticity at its boundary or round its holes, which regridding would spread beyond them. A fence of ${fenced.vorticity.length - mesh.vorticity.length} vertices was added after its own.${tearing}`,
    );
    return fenced;
  }
  if (isExposed) {
    warn(
      'boundary',
      `The vorticity does not fall to zero at the edge of the mesh (it reaches ${Math.round(100 * fraction)}% of its peak), so circulation will be gained where the edge bends and regridding fills the hull. Pass the mesh through fenceMesh${isRemeshed ? '' : ', and use remesh'}.`,
    );
  }
  return mesh;
}
