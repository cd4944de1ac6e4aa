// What vorticity that is added to a running flow asks of no-slip walls, and the flow's mesh on their new panels and layers.
import type { Boundary } from '../../bodies/geometry/boundary.js';
import { haveMotion, radiusOf } from '../../bodies/geometry/checked-wall.js';
import { NO_LAYERS } from '../../bodies/meshing/inflation.js';
import { wallOutlinesOf } from '../../bodies/meshing/outlines.js';
import { neededHalo } from '../../bodies/meshing/walled-mesh.js';
import type { Region } from '../../domain/domain.js';
import type { WalledRegion } from '../../domain/walled-region.js';
import { layerValuesAt, nodalValuesAt } from '../../fem/reconstruction/nodal-values.js';
import { unionOf } from '../../geometry/bounds.js';
import { bareMesh, pointsAt, type Mesh } from '../../mesh/mesh.js';
import { componentsOf, mapField, mapFields, VORTICITY, type NodalField } from '../../mesh/nodal-field.js';
import { Triangulation } from '../../mesh/triangulation/triangulation.js';
import { unrolled } from '../../mesh/unrolling.js';
import { concatenate, largestMagnitude } from '../../numerics/arrays.js';
import { fastVelocity } from '../../summation/fmm/evaluate.js';
import { triangleSources } from '../../summation/fmm/sources.js';
import { vortexScalesOf } from '../setup/flow-scales.js';
import type { Settings } from '../setup/settings.js';
import type { State } from '../state.js';
import { fieldBoundsOf } from './wake-anchors.js';
import { wallResolutionOf, type WallResolution } from './wall-resolution.js';

/** Scales that change by less than this factor change the error by less, and are not worth an interpolation to new layers. */
const NOTABLE_CHANGE = 1.1;
/** A sudden velocity at the walls of more than this fraction of the flow's speed starts a new boundary layer. */
const NOTABLE_SLIP = 0.05;

/** Two meshes whose vorticities add up. */
function overlaid(first: Mesh, second: Mesh): Mesh {
  const { length } = first.vorticity;
  return {
    points: concatenate([first.points, second.points]),
    vorticity: concatenate([first.vorticity, second.vorticity]),
    triangles: Uint32Array.from([...first.triangles, ...second.triangles.map((vertex) => vertex + length)]),
    periodicity: first.periodicity,
  };
}

/** The resolution that serves both the flow so far and the added vorticity. It keeps its `polygons` unless finer ones are needed. */
export function resolutionAfter(
  old: WallResolution,
  settings: Settings,
  { present, added }: Record<'present' | 'added', Mesh>,
  boundary: Boundary,
  threads?: number,
): WallResolution {
  const smallest = Math.min(...settings.walls.filter(({ noSlip }) => noSlip).map(radiusOf));
  const wanted = wallResolutionOf(settings, added, threads, {
    speed: Math.max(old.speed, vortexScalesOf(overlaid(present, added), threads)?.speed ?? 0),
    // A small wall's own radius is no reason to refine a large one.
    length: old.length < smallest ? old.length : Infinity,
  });
  const gains = [
    wanted.speed / old.speed,
    old.length / wanted.length,
    // A first row goes as the root of the scales.
    ...old.firstRows.map((height, wall) => (height / wanted.firstRows[wall]) ** 2 || 0),
  ];
  const ends = [old.fieldEnd, wanted.fieldEnd].filter((end) => end !== undefined);
  return {
    ...(Math.max(...gains) > NOTABLE_CHANGE ? wanted : old),
    fieldEnd: ends.length > 0 ? Math.max(...ends) : undefined,
    fieldBounds:
      fieldBoundsOf(added, boundary)?.map((bounds, wall) =>
        unionOf([bounds, old.fieldBounds?.[wall] ?? bounds]),
      ) ?? old.fieldBounds,
  };
}

/** Whether the added vorticity makes so much slip that the walls start impulsively again. */
export function startsLayers(
  added: Mesh,
  { firstRows, speed }: WallResolution,
  { polygons }: Boundary,
  threads?: number,
): boolean {
  const nodes = concatenate(polygons.filter((_, wall) => firstRows[wall] > 0));
  const velocity = fastVelocity(triangleSources(unrolled(bareMesh(added)), false), nodes, {
    tolerance: 1e-3,
    threads,
  });
  return largestMagnitude(velocity) > NOTABLE_SLIP * speed;
}

/**
 * The mesh with new wall nodes and layers, at which all its fields are interpolated. The old layers stay where the new do not reach.
 * @param finer The new walls at time 0, as their halo is.
 */
export function refitted(
  { mesh, poses }: State,
  from: Region,
  finer: WalledRegion,
  firstHalo: Float64Array,
  threads?: number,
): Triangulation {
  const region = finer.at(poses);
  const { boundary, collision, layers = NO_LAYERS } = region;
  // Moving walls have left their halo behind, and have their old layers round them.
  const wholeHalo = haveMotion(boundary.walls) ? new Float64Array(0) : firstHalo;
  const { points, parts, wallNodes } = mesh;
  const kept = [...mesh.vorticity.keys()].filter((v) => {
    const [x, y] = points.subarray(2 * v, 2 * v + 2);
    return (v < wallNodes[0] || v >= wallNodes[1]) && collision.isClear(x, y) && !region.isCovered(x, y);
  });
  const [nodes, halo] = [collision.wallNodes(), neededHalo(wholeHalo, mesh, boundary)];
  // Finer panels on a hollow wall lie just behind the old ones.
  const onMesh = (targets: Float64Array): Float64Array => Float64Array.from(from.onMesh(targets));
  const found = [
    nodalValuesAt(mesh, onMesh(nodes), { threads }),
    layerValuesAt(mesh, { ...layers, points: onMesh(layers.points) }, { threads }),
    nodalValuesAt(mesh, onMesh(halo), { threads }),
  ];
  const fields = mapFields(mesh.fields, (field, name) =>
    mapField(field, (old, k) =>
      concatenate([
        kept.map((v) => old[v]),
        ...found.map((part) => componentsOf(part.get(name) as NodalField)[k]),
      ]),
    ),
  );
  const vorticity = (fields.get(VORTICITY) as NodalField).values;
  const places = concatenate([pointsAt(points, kept), nodes, layers.points, halo]);
  const built = Triangulation.of(
    { points: mesh.periodicity?.wrapped(places) ?? places, vorticity, triangles: new Uint32Array(0) },
    {
      regrid: parts.regrid,
      firstWallId: parts.nextId,
      outlines: wallOutlinesOf(finer.boundary),
      periodicity: mesh.periodicity,
      layerCount: layers.reaches.length,
    },
    Uint32Array.from(vorticity, (_, i) =>
      i < kept.length ? parts.ids[kept[i]] : parts.nextId + i - kept.length,
    ),
  );
  return new Triangulation({ ...built.parts, fields, regrids: parts.regrids }, built.triangles);
}
