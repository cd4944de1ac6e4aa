// Exact flows with a circular wall of radius 1 about the origin.
import { mapPoints } from './inputs.js';

/** The velocity of point vortices [x, y, circulation]. */
export function pointVortices(targets, ...vortices) {
  return mapPoints(targets, (x, y) =>
    vortices.reduce(
      ([u, v], [cx, cy, circulation]) => {
        const rate = circulation / (2 * Math.PI * ((x - cx) ** 2 + (y - cy) ** 2));
        return [u - rate * (y - cy), v + rate * (x - cx)];
      },
      [0, 0],
    ),
  );
}

/** A stream of speed 1 along x, past a cylinder with circulation. */
export function pastCylinder(targets, circulation) {
  const swirl = pointVortices(targets, [0, 0, circulation]);
  return mapPoints(targets, (x, y, i) => [
    1 - (x * x - y * y) / (x * x + y * y) ** 2 + swirl[2 * i],
    (-2 * x * y) / (x * x + y * y) ** 2 + swirl[2 * i + 1],
  ]);
}

export function radiiOf(points, [x, y] = [0, 0]) {
  return Array.from({ length: points.length / 2 }, (_, i) =>
    Math.hypot(points[2 * i] - x, points[2 * i + 1] - y),
  );
}

/** The image under z + 1/z of the circle through 1 with this centre, and its circulation in a unit stream at an angle. */
export function joukowski(nodes, [x, y]) {
  const [radius, edge] = [Math.hypot(1 - x, y), Math.atan2(-y, 1 - x)];
  const points = Array.from({ length: nodes }, (_, i) => edge + (2 * Math.PI * i) / nodes).flatMap(
    (angle) => {
      const [a, b] = [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
      return [a + a / (a * a + b * b), b - b / (a * a + b * b)];
    },
  );
  return { points, circulationAt: (incidence) => -4 * Math.PI * radius * Math.sin(incidence - edge) };
}
