// Lines, beads and surfaces in parallel projection, each drawn from back to front.
import { rgb } from 'd3-color';
import { interpolateViridis } from 'd3-scale-chromatic';
import { vec3 } from 'gl-matrix';
import type { Place } from './camera.js';
import { colorAt } from './colors.js';
import { stroke } from './svg.js';

/** A place as the two numbers of an SVG path. */
export type OnPage = (place: Place) => string;

/** Lines and beads are drawn in this many layers, each in the colour of its depth. */
export const LAYERS = 48;
/** Beads come in this many sizes. */
const SIZES = 8;
/** The light comes from the viewer's upper left. */
const LIGHT: vec3 = [-0.35, 0.5, 0.79];

const depthColor = (nearness: number): string => interpolateViridis(0.85 * (1 - nearness));

interface Particles {
  places: Place[];
  lines: Uint32Array;
  /** The diameter of each point that is on no line, as a fraction of the largest. */
  sizes: number[];
  /** That largest, in page units. */
  diameter: number;
}

export function drawParticles(
  { places, lines, sizes, diameter }: Particles,
  [farthest, nearest]: number[],
  onPage: OnPage,
): string[] {
  const layers = Array.from({ length: LAYERS }, () => ({
    path: '',
    beads: new Array<string>(SIZES).fill(''),
  }));
  const layerOf = (point: number): (typeof layers)[number] => {
    const layer = Math.floor((LAYERS * (places[point][2] - farthest)) / (nearest - farthest)) || 0;
    return layers[Math.max(0, Math.min(LAYERS - 1, layer))];
  };
  for (let k = 0; k < lines.length; k += 2)
    layerOf(lines[k]).path += `M${onPage(places[lines[k]])}L${onPage(places[lines[k + 1]])}`;
  const joined = new Set(lines);
  places.forEach((place, point) => {
    if (!joined.has(point))
      layerOf(point).beads[Math.round((SIZES - 1) * sizes[point])] += `M${onPage(place)}h0`;
  });

  const thickness = places.length > 5000 ? 0.6 : 1.3;
  const round = { 'stroke-linecap': 'round' };
  return layers.map(({ path, beads }, layer) => {
    const color = depthColor(layer / LAYERS);
    const outlined = beads.flatMap((centers, size) => {
      const width = Math.max(1, (diameter * size) / (SIZES - 1));
      const outline =
        width > 3 ? stroke(centers, rgb(color).brighter(1.5).toString(), width + 1.2, round) : '';
      return centers ? [outline, stroke(centers, color, width, round)] : [];
    });
    return stroke(path, color, thickness, round) + outlined.join('');
  });
}

/** The normal on the viewer's side, whose length is twice the area. */
function normalOf([a, b, c, d = a]: Place[]): vec3 {
  const normal = vec3.subtract(new Float64Array(3), c, a);
  vec3.cross(normal, normal, vec3.subtract(new Float64Array(3), d, b));
  return vec3.scale(normal, normal, Math.sign(normal[2]));
}

/** Each polygon is as bright as it and its neighbours face the light, which hides the facets of slivers. */
export function drawSurface(polygons: Place[][], onPage: OnPage): string[] {
  const add = (a: vec3, b: vec3 = [0, 0, 0]): vec3 => vec3.add(new Float64Array(3), a, b);
  const atCorners = new Map<string, vec3>();
  for (const polygon of polygons) {
    const normal = normalOf(polygon);
    for (const corner of polygon.map(String)) atCorners.set(corner, add(normal, atCorners.get(corner)));
  }
  const depthOf = (polygon: Place[]): number =>
    polygon.reduce((sum, [, , depth]) => sum + depth / polygon.length, 0);
  return polygons
    .toSorted((a, b) => depthOf(a) - depthOf(b))
    .map((polygon) => {
      const normal = polygon.reduce<vec3>(
        (sum, corner) => add(sum, atCorners.get(String(corner))),
        [0, 0, 0],
      );
      const light = vec3.dot(normal, LIGHT) / Math.hypot(...normal) || 0;
      const color = `rgb(${colorAt(1 - 0.68 * Math.max(0, light) ** 2).join()})`;
      return stroke(`M${polygon.map(onPage).join('L')}z`, color, 0.6, { fill: color });
    });
}
