const ROOT = Math.sqrt(15);

function orbit(a: number, weight: number): [number, number, number, number][] {
  const b = 1 - 2 * a;
  return [
    [b, a, a, weight],
    [a, b, a, weight],
    [a, a, b, weight],
  ];
}

/** Radon's seven-point rule, exact to degree 5: barycentric coordinates, then a fraction of the area. */
export const triangleRule: readonly [number, number, number, number][] = [
  [1 / 3, 1 / 3, 1 / 3, 9 / 40],
  ...orbit((6 - ROOT) / 21, (155 - ROOT) / 1200),
  ...orbit((6 + ROOT) / 21, (155 + ROOT) / 1200),
];
