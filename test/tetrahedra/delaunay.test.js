import fc from 'fast-check';
import { insphere, orient3d } from 'robust-predicates';
import { expect, test } from 'vitest';
import { delaunayTetrahedra } from '../../build/tetrahedra/delaunay.js';
import { clouds } from '../support/clouds.js';
import { lattice, spherePoints, triplesOf, volumeOf } from '../support/tetrahedra.js';

/** No tetrahedron is flat or holds a point in its sphere, none overlap at a face, and every free face is on the convex hull. */
function checkDelaunay(points) {
  const [places, indices] = [triplesOf(points), delaunayTetrahedra(Float64Array.from(points))];
  const [faces, faults] = [new Map(), []];
  let volume = 0;
  for (let t = 0; t < indices.length; t += 4) {
    const vertices = [...indices.subarray(t, t + 4)];
    const corners = vertices.map((v) => places[v]);
    const flat = corners.flat();
    volume += volumeOf(corners);
    if (!(orient3d(...flat) < 0)) faults.push(`${vertices} is flat or inverted`);
    if (places.some((place) => insphere(...flat, ...place) > 0)) faults.push(`${vertices} holds a point`);
    vertices.forEach((_, k) => {
      const key = vertices.toSpliced(k, 1).sort().join();
      faces.set(key, [...(faces.get(key) ?? []), (place) => orient3d(...corners.with(k, place).flat()) > 0]);
    });
  }
  for (const [key, sides] of faces)
    if (sides.length > 2 || (sides.length === 1 && places.some(sides[0])))
      faults.push(`the face ${key} is wrong`);
  expect(faults).toEqual([]);
  expect(new Set(indices).size).toBe(new Set(places.map(String)).size);
  return volume;
}

test('a lattice fills its box', () => {
  expect(checkDelaunay(lattice(0.1, [0.2, 0.2, 0.1]))).toBeNear(0.032, { relative: 1e-13 });
});

test.each([
  ['random points', clouds.cube(200)],
  ['a lattice that rounding has disturbed', lattice(1, [1, 2, 1], undefined, 1e-15)],
  ['points on a sphere', spherePoints(100)],
  ['points exactly on one', lattice(1, [5, 5, 5], (x, y, z) => x * x + y * y + z * z === 26)],
  ['a plane with one point off it', [...lattice(1, [3, 3, 0]), 0, 0, 1e-12]],
  ['a helix', clouds.curve(60)],
])('%s', (_, points) => {
  expect(checkDelaunay(points)).toBeGreaterThan(0);
});

test('any points of a small grid, with repeats', () => {
  const coordinate = fc.integer({ min: 0, max: 3 });
  fc.assert(
    fc.property(
      fc.array(fc.tuple(coordinate, coordinate, coordinate), { maxLength: 40, size: 'max' }),
      (more) => {
        checkDelaunay([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, ...more.flat()]);
      },
    ),
    { numRuns: 60 },
  );
});

test('points on two skew lines are refused before they fill the memory', () => {
  const points = Array.from({ length: 1100 }, (_, i) => (i % 2 ? [i - 550, 0, 0] : [0, i - 550, 550]));
  expect(() => delaunayTetrahedra(Float64Array.from(points.flat()))).toThrow(/lie on a few curves/);
});
