// A flow that starts from coefficients. On a flow's own space it takes over that flow's triangulation, panels and layers,
// if they still suit. Any other space is a user's mesh, whose vertices get their gradients too.
import { haveMotion, loopsFor } from '../../bodies/geometry/checked-wall.js';
import { speedsAt } from '../../bodies/geometry/wall-speeds.js';
import { withGradients } from '../../fem/reconstruction/first-gradients.js';
import { Evaluator } from '../../fem/space/evaluation.js';
import { mayBelongTo, vectorIn } from '../../fem/space/ownership.js';
import { checkSpace, Space } from '../../fem/space/space.js';
import { checkMesh, type Mesh } from '../../mesh/mesh.js';
import { copyOfField, fieldOf, mapField, VORTICITY, type NodalField } from '../../mesh/nodal-field.js';
import { Triangulation } from '../../mesh/triangulation/triangulation.js';
import { areEqual } from '../../numerics/arrays.js';
import { show } from '../../numerics/checks.js';
import type { DerivedParameters } from '../setup/derived-parameters.js';
import type { SimulationOptions } from '../setup/options.js';
import { isUnsteady, orderOf, type Settings } from '../setup/settings.js';
import { onOwnTriangles } from './own-triangles.js';
import { rememberedCubicsOf } from './stretched-meshes.js';

/** The flow that a space has come from. */
interface Origin {
  mesh: Triangulation;
  settings: Settings;
  derived: DerivedParameters;
}

const origins = new WeakMap<Space, Origin>();

export function rememberOrigin(space: Space, origin: Origin): void {
  origins.set(space, origin);
}

export class Start {
  /** The flow's options, with the space as a mesh. */
  readonly options: SimulationOptions;
  private readonly fields: Map<string, Float64Array>;

  /** Nothing if the options have no coefficients. */
  static of(options: SimulationOptions): Start | undefined {
    const { space, coefficients, mesh, field } = options;
    if (space === undefined && coefficients === undefined)
      return mesh ? Start.ofMesh(options, mesh) : undefined;
    if (space === undefined || coefficients === undefined)
      throw new TypeError('space and coefficients give the first vorticity together. Pass both.');
    if (mesh !== undefined || field !== undefined)
      throw new TypeError(
        `Both coefficients and ${mesh ? 'mesh' : 'field'} give the first vorticity. Remove one of them.`,
      );
    checkSpace('space', space);
    return new Start(options, space, coefficients);
  }

  /** A mesh may bring the cubics of its file, or of its flow. */
  private static ofMesh(options: SimulationOptions, mesh: Mesh): Start | undefined {
    checkMesh(mesh);
    const cubics = mesh.coefficients ?? (orderOf(options) === 4 ? rememberedCubicsOf(mesh) : undefined);
    if (!cubics) return undefined;
    // Points or values that were changed since the file was read are no longer those of its cubics.
    const own = new Space(mesh, { element: 'hermite' });
    const isIntact =
      mayBelongTo(own.basis, cubics) && areEqual(mesh.vorticity, cubics.subarray(0, mesh.vorticity.length));
    return isIntact ? new Start(options, own, cubics) : undefined;
  }

  private constructor(
    options: SimulationOptions,
    private readonly space: Space,
    coefficients: NonNullable<SimulationOptions['coefficients']>,
  ) {
    const { basis } = space;
    if (typeof coefficients !== 'object' || coefficients === null)
      throw new TypeError(
        `coefficients must be an array, or arrays by their fields' names, but is ${show(coefficients)}.`,
      );
    this.fields = new Map(
      typeof coefficients.length === 'number'
        ? [[VORTICITY, vectorIn(basis, 'coefficients', coefficients as ArrayLike<number>)]]
        : Object.entries(coefficients).map(([name, given]) => [
            name,
            vectorIn(basis, `coefficients.${name}`, given),
          ]),
    );
    if (!this.has(VORTICITY)) this.fields.set(VORTICITY, new Float64Array(basis.size));
    const stranger = [...this.fields.keys()].find(
      (name) => name !== VORTICITY && !Object.hasOwn(options.scalars ?? {}, name),
    );
    if (stranger !== undefined)
      throw new RangeError(
        `coefficients.${stranger} names no field. A scalar needs its entry in scalars too.`,
      );
    const { order = basis.isHermite ? 4 : 2, period = space.period } = options;
    if (space.period && String(period) !== String(space.period))
      throw new RangeError(`period is [${String(period)}], but the space's is [${String(space.period)}].`);
    const { points, triangles, vertexOf } = basis.cells;
    const values = this.fields.get(VORTICITY) as Float64Array;
    const mesh: Mesh = {
      points,
      triangles,
      vorticity: Float64Array.from(vertexOf, (vertex) => values[vertex]),
    };
    this.options = { ...options, mesh, order, period };
  }

  has(name: string): boolean {
    return this.fields.has(name);
  }

  /** What the space's flow had chosen, with its triangulation and the new vorticity on it; nothing if they do not suit these settings. */
  inherited(settings: Settings): { derived: DerivedParameters; mesh: Triangulation } | undefined {
    const origin = origins.get(this.space);
    if (!origin || !suits(origin, settings)) return undefined;
    const { values, gradient } = this.nodalPartOf(VORTICITY);
    const fields = new Map([[VORTICITY, { values, gradient: settings.order === 4 ? gradient : undefined }]]);
    const { parts, triangles } = origin.mesh;
    const mesh = new Triangulation({ ...parts, fields, regrids: { repairs: 0, rebuilds: 0 } }, triangles);
    const isReady = settings.order < 4 || gradient;
    return { derived: origin.derived, mesh: isReady ? mesh : withGradients(mesh, {}) };
  }

  /** The flow's first mesh with the space's vorticity, and where both are cubic with its triangles. */
  onFirstMesh(mesh: Triangulation): Triangulation {
    const { basis } = this.space;
    const own = basis.isHermite && mesh.carriesGradients ? onOwnTriangles(mesh, basis.cells) : mesh;
    return own.withField(VORTICITY, this.fieldOn(own, VORTICITY, 0, own.field(VORTICITY)));
  }

  /**
   * A field on the flow's first mesh, less its level.
   * @param known The vorticity as the mesh has it already. It stays wherever the space has nothing better, as on a fence.
   */
  fieldOn(mesh: Triangulation, name: string, level = 0, known?: NodalField): NodalField {
    const { basis } = this.space;
    const lowered = (field: NodalField): NodalField => ({
      ...field,
      values: field.values.map((value) => value - level),
    });
    if (mesh.points === basis.cells.vertices && basis.isHermite === mesh.carriesGradients)
      return lowered(this.nodalPartOf(name));
    const parts = mesh.carriesGradients ? [0, 1, 2] : [0];
    const found = new Evaluator(basis).evaluate(
      this.fields.get(name) as Float64Array,
      mesh.points,
      parts,
      NaN,
    );
    const { ids, firstWallId } = mesh.parts;
    // The walls' nodes and layers are new. So is a fence, whose vertices come after the given ones and lie outside the space.
    const isAtWall = (vertex: number): boolean => ids[vertex] >= firstWallId;
    const isGiven = (vertex: number): boolean => ids[vertex] < basis.cells.vertexOf.length;
    const hasBetterGradient = (vertex: number): boolean =>
      basis.isHermite && (isAtWall(vertex) || isGiven(vertex));
    return mapField(known ?? fieldOf(parts.map(() => new Float64Array(mesh.count))), (component, part) =>
      component.map((old, vertex) => {
        const value = found[parts.length * vertex + part] - (part === 0 ? level : 0);
        const isBetter = !known || (part === 0 ? isAtWall(vertex) : hasBetterGradient(vertex));
        return isBetter && !Number.isNaN(value) ? value : old;
      }),
    );
  }

  private nodalPartOf(name: string): NodalField {
    return copyOfField(this.space.basis.nodalPartOf(this.fields.get(name) as Float64Array));
  }
}

/** Whether a flow's triangulation is one that other settings might have led to. */
function suits({ settings: old, derived: { resolution } }: Origin, settings: Settings): boolean {
  const { walls } = settings;
  const isSame =
    String(old.period) === String(settings.period) &&
    old.regrid === settings.regrid &&
    old.walls.length === walls.length &&
    !haveMotion([...old.walls, ...walls]) &&
    // Edges can be split later, but panels cannot.
    (walls.length === 0 || (old.maxEdge ?? Infinity) <= (settings.maxEdge ?? Infinity)) &&
    old.walls.every(
      ({ points, fluid, noSlip }, i) =>
        areEqual(points, walls[i].points) && fluid === walls[i].fluid && !noSlip === !walls[i].noSlip,
    );
  if (!isSame || !resolution) return isSame;
  return (
    old.viscosity === settings.viscosity &&
    old.accuracy === settings.accuracy &&
    old.pressureGradient === settings.pressureGradient &&
    isUnsteady(old) === isUnsteady(settings) &&
    areEqual(
      [old.freestream.speed, ...old.freestream.mean],
      [settings.freestream.speed, ...settings.freestream.mean],
    ) &&
    old.walls.every(({ speedInTime }, i) => speedInTime === walls[i].speedInTime) &&
    areEqual(resolution.speeds, speedsAt(loopsFor(walls, resolution.polygons), walls))
  );
}
