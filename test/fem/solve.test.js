import { Space } from 'trivortex/fem';
import { expect, test } from 'vitest';
import { discMesh, poissonError, smooth, squareMesh } from '../support/fem.js';

const { cos, exp, log2, PI, sin } = Math;
const orders = [
  ['linear', 2],
  ['hermite', 4],
];
const orderOf = (errorAt, cells = 8) => log2(errorAt(cells) / errorAt(2 * cells));

function turned({ points, triangles }) {
  return {
    triangles,
    points: points.map((value, i) =>
      i & 1 ? 0.6 * points[i - 1] + 0.8 * value : 0.8 * value - 0.6 * points[i + 1],
    ),
  };
}

test.each(orders)(
  "Poisson's equation on %s elements has order %d, within straight, slanted and curved sides",
  (element, order) => {
    for (const meshOf of [squareMesh, (cells) => turned(squareMesh(cells)), discMesh])
      expect(orderOf((cells) => poissonError(new Space(meshOf(cells), { element })), 6)).toBeNear(order, {
        absolute: 0.15,
      });
  },
);

test('zero on a polygon that stands for a circle does not lock the gradient', () => {
  const space = new Space(discMesh(6), { element: 'hermite' });
  const solution = space.solve(
    space.stiffness(),
    space.load((x) => 8 * x),
    { dirichlet: 0 },
  );
  expect(space.error(solution, (x, y) => x * (1 - x * x - y * y)).max).toBeLessThan(1e-3);
});

test.each(orders)(
  'advection with a varying diffusivity and a Robin side on %s elements has order %d',
  (element, order) => {
    const byX = (x, y) => cos(x + 1) * exp(y / 2);
    const boundary = (x) => x > 0.999;
    const errorAt = (cells) => {
      const space = new Space(squareMesh(cells), { element });
      const matrix = space
        .matrix((u, v, { x }) => (1 + x) * (u.dx * v.dx + u.dy * v.dy) + 5 * u.dx * v.value)
        .plus(space.matrix((u, v) => u.value * v.value, { boundary }));
      const flux = space.load((x, y) => 2 * byX(x, y) + smooth(x, y), { boundary });
      const load = space
        .load((x, y) => 0.75 * (1 + x) * smooth(x, y) + 4 * byX(x, y))
        .map((value, i) => value + flux[i]);
      return space.error(
        space.solve(matrix, load, { dirichlet: smooth, boundary: (x) => !boundary(x) }),
        smooth,
      ).l2;
    };
    expect(orderOf(errorAt)).toBeNear(order, { absolute: 0.2 });
  },
);

test.each(orders)(
  'a periodic Poisson problem on %s elements has order %d and the mean that it is given',
  (element, order) => {
    const wave = (x, y) => sin(x) * cos(y + 1);
    const errorAt = (cells) => {
      const space = new Space(squareMesh(cells, 2 * PI), { element, period: [2 * PI, 2 * PI] });
      const solution = space.solve(
        space.stiffness(),
        space.load((x, y) => 2 * wave(x, y) + 7),
        { mean: 3 },
      );
      return space.error(solution, (x, y) => wave(x, y) + 3).l2;
    };
    expect(orderOf(errorAt, 20)).toBeNear(order, { absolute: 0.2 });
  },
);

test.each([1e-8, 1e8])('a system in a unit of length of %d is neither singular nor less exact', (side) => {
  const space = new Space(squareMesh(8, side), { element: 'hermite' });
  const solution = space.solve(space.stiffness(), space.load(side ** -2), { dirichlet: 0 });
  // The torsion function of a square, from its Fourier series.
  expect(space.evaluate(solution, [side / 2, side / 2])[0]).toBeNear(0.0736713, { relative: 2e-4 });
});

test('values that jump at a corner give the bounded solution', () => {
  const space = new Space(squareMesh(16), { element: 'hermite' });
  const solution = space.solve(space.stiffness(), space.load(0), { dirichlet: (x, y) => Number(y === 1) });
  expect(space.evaluate(solution, [0.5, 0.5])[0]).toBeNear(0.25, { relative: 0.01 });
});

test('values that jump within a side stay between their two levels', () => {
  const space = new Space(squareMesh(16), { element: 'hermite' });
  const dirichlet = (x, y) => Number(y === 0 && Math.abs(x - 0.5) < 0.18);
  const solution = space.solve(space.stiffness(), space.load(0), { dirichlet });
  const onBoundary = space.evaluate(solution, space.quadraturePoints({ boundary: true }));
  expect(Math.max(...onBoundary.map((value) => Math.abs(value - 0.5)))).toBeLessThan(0.5 + 1e-9);
});

test('one factorisation finds the lowest eigenvalue of a disc', () => {
  const space = new Space(discMesh(6), { element: 'hermite' });
  const [mass, solve] = [space.mass(), space.solver(space.stiffness(), { dirichlet: 0 })];
  let [mode, ratio] = [space.interpolate(1), 0];
  for (let round = 0; round < 12; round++) {
    const next = solve(mass.times(mode));
    [mode, ratio] = [next, mode[0] / next[0]];
  }
  // The square of the first zero of J₀
  expect(ratio).toBeNear(2.404826 ** 2, { relative: 1e-4 });
});

test.each(orders)('a singular %s system is refused by its cause', (element) => {
  const { points, triangles } = squareMesh(6);
  const space = new Space({ points, triangles }, { element });
  const [stiffness, load] = [space.stiffness(), space.load(1)];
  expect(() => space.solve(stiffness, load)).toThrow(/singular: any constant/);
  expect(() => space.solve(stiffness.plus(stiffness, -1), load)).toThrow(/singular: its matrix is zero/);
  expect(() =>
    space.solve(
      space.matrix((u, v, { x }) => (x > 0.5) * u.value * v.value),
      load,
    ),
  ).toThrow(/singular: some function/);
  expect(() => space.solve(space.mass(), load, { mean: 0 })).toThrow(/remove mean/);
  expect(() => space.solve(stiffness, load, { mean: 0, dirichlet: 0 })).toThrow(/Remove one/);
  const pieces = new Space(
    {
      points: [...points, ...points.map((value) => value + 2)],
      triangles: [...triangles, ...triangles.map((v) => v + 49)],
    },
    { element },
  );
  expect(() =>
    pieces.solve(pieces.stiffness(), pieces.load(1), { dirichlet: 0, boundary: (x) => x < 1.5 }),
  ).toThrow(/a piece of the mesh/);
});
