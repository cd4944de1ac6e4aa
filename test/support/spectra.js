// Exact spectra, from the Fourier transforms of shapes in the plane.

/** Transforms are functions of (kx, ky) that give [re, im]. This one is a shape's, moved to a centre. */
const at =
  ([x, y], transform) =>
  (kx, ky) => {
    const [size, phase] = [transform(kx, ky), kx * x + ky * y];
    return [size * Math.cos(phase), -size * Math.sin(phase)];
  };
const sinc = (x) => (x === 0 ? 1 : Math.sin(x) / x);

export const ofGaussian = ({ center, radius, circulation }) =>
  at(center, (kx, ky) => circulation * Math.exp(-((kx * kx + ky * ky) * radius ** 2) / 4));

export const ofRectangle = ({ center, sides: [a, b], angle, vorticity }) =>
  at(center, (kx, ky) => {
    const [along, across] = [
      kx * Math.cos(angle) + ky * Math.sin(angle),
      ky * Math.cos(angle) - kx * Math.sin(angle),
    ];
    return vorticity * a * b * sinc((along * a) / 2) * sinc((across * b) / 2);
  });

export const cornersOf = ({ center: [x, y], sides: [a, b], angle }) =>
  [
    [-a, -b],
    [a, -b],
    [a, b],
    [-a, b],
  ].flatMap(([s, t]) => [
    x + (s * Math.cos(angle) - t * Math.sin(angle)) / 2,
    y + (s * Math.sin(angle) + t * Math.cos(angle)) / 2,
  ]);

function powerOf(transforms, kx, ky) {
  let [re, im] = [0, 0];
  for (const transform of transforms) {
    const [a, b] = transform(kx, ky);
    [re, im] = [re + a, im + b];
  }
  return re * re + im * im;
}

/** E(k) in a cell, as the sum over its modes. */
export function cellSpectrum(transforms, [width, height], count) {
  const longer = Math.max(width, height);
  const energy = new Float64Array(count);
  for (let m = -count; m <= count; m++)
    for (let n = -count; n <= count; n++) {
      const waves = Math.hypot(m / width, n / height);
      const shell = Math.round(waves * longer) - 1;
      if (shell < 0 || shell >= count) continue;
      const power = powerOf(transforms, (2 * Math.PI * m) / width, (2 * Math.PI * n) / height);
      energy[shell] += power / (width * height) ** 2 / (2 * (2 * Math.PI * waves) ** 2);
    }
  return energy.map((value) => (value * longer) / (2 * Math.PI));
}

/** E(k) in a strip, as ∫ |ω̂|²/(k² + l²) dl/2π, by the trapezoidal rule out to l = ±reach. */
export function stripSpectrum(transforms, width, waves, reach, spacing = 0.2) {
  const k = (2 * Math.PI * waves) / width;
  let sum = 0;
  for (let l = -reach; l <= reach; l += spacing) sum += powerOf(transforms, k, l) / (k * k + l * l);
  return (sum * spacing) / (2 * Math.PI) ** 2 / width;
}
