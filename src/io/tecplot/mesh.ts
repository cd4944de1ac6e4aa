// Joins the zones of a Tecplot file into one mesh.
import { boundsOf, type Bounds } from '../../geometry/bounds.js';
import { firstCoincident } from '../../mesh/generation/coincident.js';
import { centroidsOf, pointsAt } from '../../mesh/mesh.js';
import { interpolantOf } from '../../mesh/sample.js';
import { sampleOf } from '../../numerics/arrays.js';
import { CellList, triangulated } from '../cells.js';
import { quote, FileError } from '../files/file-error.js';
import type { Zone } from './zone.js';

/** The triangles of one zone that are looked for in another. */
const PROBES = 1000;

/** A zone with its points. */
export interface Placed extends Zone {
  points: Float64Array;
}

/** The zone that is asked for; or else all the surfaces, if they are parts of one mesh. */
export function chooseZones(
  path: string,
  zones: Zone[],
  wanted: number | string | undefined,
  place: (zone: Zone) => Placed,
): Placed[] {
  const fail = (problem: string): never => {
    const listed = zones.slice(0, 10).map(({ title }, i) => `${i + 1} ${quote(title)}`);
    throw new FileError(
      path,
      undefined,
      `${problem}. Give the zone option a number or a title: ${listed.join(', ')}${zones.length > 10 ? `, … ${zones.length}` : ''}.`,
    );
  };
  const titled = zones.filter(({ title }) => title.toLowerCase() === String(wanted).toLowerCase());
  const asked =
    typeof wanted === 'string' && titled.length > 0
      ? titled
      : zones.filter((_, i) => i + 1 === Number(wanted));
  if (wanted !== undefined && asked.length === 0) fail(`there is no zone ${quote(String(wanted))}`);
  const candidates = wanted === undefined ? zones : asked;
  const [chosen] = [2, 1]
    .map((dimension) => candidates.filter((zone) => zone.dimension === dimension))
    .filter((found) => found.length > 0);
  if (!chosen || (chosen[0].dimension === 1 && candidates.some(({ dimension }) => dimension === 3)))
    throw new FileError(
      path,
      undefined,
      'the zone is a volume, and only planes are supported. Save a slice of constant z.',
    );
  if (new Set(chosen.map(({ time }) => time)).size > 1) fail('its zones are at different times');
  const placed = chosen.map(place);
  if (placed.some(overlapTest())) fail('its zones overlap, as the frames of a series do');
  return placed;
}

export function joinedCells(zones: Placed[]): CellList | undefined {
  const list = new CellList();
  let firstPoint = 0;
  for (const { cells, points } of zones) {
    if (!cells) return undefined;
    list.reserve(cells.count, 4 * cells.count);
    for (let cell = 0; cell < cells.count; cell++)
      list.add(
        cells.cornersOf(cell).map((node) => firstPoint + node),
        list.count,
      );
    firstPoint += points.length / 2;
  }
  return list;
}

/** Tells whether a zone covers part of one that it was asked about before. */
function overlapTest(): (zone: Placed) => boolean {
  const earlier: Extent[] = [];
  return (zone) => {
    const extent = new Extent(zone);
    const overlaps = earlier.some((other) => extent.overlaps(other));
    earlier.push(extent);
    return overlaps;
  };
}

class Extent {
  private readonly bounds: Bounds;
  private cached?: { probes: Float64Array; interpolant: (targets: Float64Array) => Float64Array };

  constructor(private readonly zone: Placed) {
    this.bounds = boundsOf(zone.points);
  }

  overlaps(other: Extent): boolean {
    const [a, b] = [this.bounds, other.bounds];
    if ([0, 1].some((k) => a[k] >= b[k + 2] || b[k] >= a[k + 2])) return false;
    return !this.zone.cells || this.coversProbeOf(other) || other.coversProbeOf(this);
  }

  private coversProbeOf(other: Extent): boolean {
    return this.surface.interpolant(other.surface.probes).includes(0);
  }

  private get surface(): NonNullable<Extent['cached']> {
    if (this.cached) return this.cached;
    const { points } = this.zone;
    const { triangles } = triangulated(points, joinedCells([this.zone]) as CellList, firstCoincident(points));
    const mesh = { points, triangles, vorticity: new Float64Array(points.length / 2) };
    const probes = pointsAt(centroidsOf(mesh), sampleOf(triangles.length / 3, PROBES));
    return (this.cached = { probes, interpolant: interpolantOf(mesh) });
  }
}
