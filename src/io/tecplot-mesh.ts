// From the zones of a Tecplot file to one mesh.
import { boundsOf } from '../geometry/bounds.js';
import { firstCoincident } from '../mesh/coincident.js';
import { centroidsOf, signedArea } from '../mesh/mesh.js';
import { interpolantOf } from '../mesh/sample.js';
import { CellList, triangulated } from './cells.js';
import type { Zone } from './tecplot-zone.js';
import { FileError, quote } from './text-file.js';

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
  const placed: Placed[] = [];
  for (const zone of chosen.map(place)) {
    if (placed.some((other) => overlap(zone, other))) fail('its zones overlap, as the frames of a series do');
    placed.push(zone);
  }
  return placed;
}

export function cellsOf(zones: Placed[]): CellList | undefined {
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

/** Whether an ordered zone's cells wind both ways, as when a program has mixed up I and J. */
export function isFolded({ isOrdered, cells, points }: Placed): boolean {
  if (!isOrdered || !cells) return false;
  let [sum, total] = [0, 0];
  for (let cell = 0; cell < cells.count; cell++) {
    const [a, b, c, d] = cells.cornersOf(cell);
    const area = signedArea(points, a, b, c) + signedArea(points, a, c, d);
    sum += area;
    total += Math.abs(area);
  }
  return Math.abs(sum) <= 0.999 * total;
}

function overlap(first: Placed, second: Placed): boolean {
  const [a, b] = [boundsOf(first.points), boundsOf(second.points)];
  if ([0, 1].some((k) => a[k] >= b[k + 2] || b[k] >= a[k + 2])) return false;
  if (!first.cells) return true;
  const [one, other] = [first, second].map((zone) => {
    const { points } = zone;
    const { triangles } = triangulated(points, cellsOf([zone]) as CellList, firstCoincident(points));
    return { points, triangles, vorticity: new Float64Array(points.length / 2) };
  });
  return (
    interpolantOf(one)(centroidsOf(other)).some((value) => value === 0) ||
    interpolantOf(other)(centroidsOf(one)).some((value) => value === 0)
  );
}
