// The images of a unit vortex at the origin that repeats along x with the period L, without that vortex itself. With w = πz/L,
//   ψ = −ln|sin w/w|/2π,   u − iv = (cot w − 1/w)/2iL.
// Both are smooth within a period of the origin.

/** Below this |w|², the first terms of the series err by under a millionth of the vortex's own field, where the closed forms cancel. */
const NEAR = 1e-4;

export function streamOfImages(x: number, y: number, period: number): number {
  const a = (Math.PI * x) / period,
    b = Math.abs((Math.PI * y) / period);
  if (a * a + b * b < NEAR) return (a * a - b * b) / (12 * Math.PI);
  // |sin w|² = e^(2b)·((1 − q)² + 4q·sin²a)/4 with q = e^(−2b), which cannot overflow.
  const q = Math.exp(-2 * b);
  return (
    -(2 * b + Math.log(((1 - q) ** 2 + 4 * q * Math.sin(a) ** 2) / (4 * (a * a + b * b)))) / (4 * Math.PI)
  );
}

/** The component of their velocity along a direction. */
export function velocityOfImages(
  x: number,
  y: number,
  period: number,
  alongX: number,
  alongY: number,
): number {
  const a = (Math.PI * x) / period,
    b = (Math.PI * y) / period;
  const squared = a * a + b * b;
  if (squared < NEAR) return (-b * alongX - a * alongY) / (6 * period);
  const q = Math.exp(-2 * Math.abs(b));
  const denominator = 1 + q * q - 2 * q * Math.cos(2 * a);
  const u = b / squared - (Math.sign(b) * (1 - q * q)) / denominator,
    v = (2 * q * Math.sin(2 * a)) / denominator - a / squared;
  return (u * alongX + v * alongY) / (2 * period);
}
