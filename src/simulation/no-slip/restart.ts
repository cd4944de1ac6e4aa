// The resolution of no-slip walls for a given mesh. If that is a flow's own, most of its vorticity is the walls' boundary
// layers and their wake. Taken for vortices, those would make the panels finer and the wake longer at each restart.
import { Boundary } from '../../bodies/geometry/boundary.js';
import { radiusOf } from '../../bodies/geometry/checked-wall.js';
import { linesWalls, wallDistanceOf } from '../../bodies/geometry/wall-distance.js';
import type { Vector } from '../../geometry/placement.js';
import type { Mesh } from '../../mesh/mesh.js';
import { unrolled } from '../../mesh/unrolling.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import { vortexScalesOf } from '../setup/flow-scales.js';
import type { Settings } from '../setup/settings.js';
import { downstreamEndOf, FAINT, fieldBoundsOf, leavingStreamOf } from './wake-anchors.js';
import { wallResolutionOf, type WallResolution } from './wall-resolution.js';

/** A boundary layer has all but ended this many times δ = √(νℓ/U) from its wall. */
const LAYER_DEPTH = 3;
/** A section of the wake of this many radii of the body holds at least one vortex of a street. */
const SECTION = 8;
/** A wake only weakens downstream. Vorticity that is this many times as strong as in a section upstream is no part of it. */
const REVIVAL = 2;

/** The mesh with its vorticity faded out toward the walls. */
function withoutLayers(mesh: Mesh, { walls, viscosity }: Settings, speed: number): Mesh {
  const { points } = mesh;
  const fades = walls
    .filter(({ noSlip }) => noSlip)
    .map((wall) => {
      const depth = LAYER_DEPTH * Math.sqrt((viscosity * radiusOf(wall)) / speed);
      const distanceTo = wallDistanceOf([wall]);
      return (v: number) => (distanceTo(points[2 * v], points[2 * v + 1], depth) / depth) ** 2;
    });
  return {
    ...mesh,
    vorticity: mesh.vorticity.map((value, v) => fades.reduce((left, fade) => left * fade(v), value)),
  };
}

/** The mesh with only the vorticity downstream of the walls that is not their wake. */
function withoutWake(mesh: Mesh, settings: Settings): Mesh {
  const [{ walls }, stream] = [settings, leavingStreamOf(settings)];
  const { points, vorticity } = mesh;
  const length = SECTION * Math.max(...walls.map(radiusOf));
  const [u, v] = stream.map((component) => component / Math.hypot(...stream)) as Vector;
  const along = (xy: Float64Array): Float64Array =>
    new Float64Array(xy.length / 2).map((_, i) => u * xy[2 * i] + v * xy[2 * i + 1]);
  const start = Math.max(...walls.map((wall) => Math.max(...along(wall.points))));
  const sections = along(points).map((place) => Math.max(0, Math.floor((place - start) / length)));
  // A section counts only if it has vertices, since a far wake's triangles may span several.
  const peaks = new Map<number, number>();
  sections.forEach((section, i) =>
    peaks.set(section, Math.max(peaks.get(section) ?? 0, Math.abs(vorticity[i]))),
  );
  const weakest = new Map<number, number>();
  let least = Infinity;
  for (const [section, peak] of [...peaks].sort(([a], [b]) => a - b))
    weakest.set(section, (least = Math.min(least, peak)));
  const faint = FAINT * largestMagnitude(vorticity);
  return {
    ...mesh,
    vorticity: vorticity.map((value, i) =>
      Math.abs(value) > Math.max(faint, REVIVAL * (weakest.get(sections[i]) as number)) ? value : 0,
    ),
  };
}

export const linesNoSlipWalls = (mesh: Mesh, { walls }: Settings): boolean =>
  linesWalls(
    unrolled(mesh),
    walls.filter(({ noSlip }) => noSlip),
  );

export function resolutionForMesh(settings: Settings, mesh: Mesh, threads?: number): WallResolution {
  const { freestream } = settings;
  const own = linesNoSlipWalls(mesh, settings) ? vortexScalesOf(mesh, threads) : undefined;
  if (!own) return wallResolutionOf(settings, mesh, threads);
  const free = withoutLayers(mesh, settings, Math.max(own.speed, freestream.speed));
  const resolution = wallResolutionOf(settings, free, threads, { speed: own.speed, length: Infinity });
  // Without a stream, nothing tells the wake of a moving wall from other vorticity.
  if (!leavingStreamOf(settings).some(Boolean)) return resolution;
  const foreign = withoutWake(free, settings);
  return {
    ...resolution,
    fieldEnd: downstreamEndOf(foreign, leavingStreamOf(settings)),
    fieldBounds: fieldBoundsOf(foreign, new Boundary(settings.walls, resolution.polygons)),
  };
}
