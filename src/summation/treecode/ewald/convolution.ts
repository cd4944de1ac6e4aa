// Turns charges on a grid into their smooth potential, by FFTs. Only the modes that the Gaussian leaves are kept, and two
// real lines go through each complex transform along z.
import FFT from 'fft.js';
import { addWave, type Ewald } from './cell.js';

export interface Mesh {
  /** A power of two. Each line along z is longer by the order, and its end stands for its start. */
  side: number;
  order: number;
  /** The largest index of a mode that counts. Below half the side. */
  highestMode: number;
}

/**
 * The sum of a B-spline's squared transform over a mode's aliases, which is the Fourier series of the spline of twice
 * the order. Dividing by it is the least-squares choice (Darden et al. 1997), and makes the mean self energy exact.
 */
function moduliOf({ side, order, highestMode }: Mesh): number[] {
  return Array.from({ length: highestMode + 1 }, (_, index) => {
    const angle = (Math.PI * index) / side;
    let sum = 0;
    for (let alias = -20; alias <= 20; alias++)
      sum += (Math.sin(angle) / (angle + Math.PI * alias)) ** (2 * order);
    return index > 0 ? sum : 1;
  });
}

/** Adds the energy and virial to the result. With `withPotential`, the grid then holds the potential. */
export function convolve(
  grid: Float64Array,
  mesh: Mesh,
  alpha: number,
  result: Ewald,
  withPotential: boolean,
): void {
  const { side, order, highestMode } = mesh;
  const fft = new FFT(side);
  const [line, other] = [0, 1].map(() => new Float64Array(2 * side));
  const [length, plane] = [side + order, 2 * side * side];
  /** A complex plane of x and y for each mode n along z. */
  const modes = new Float64Array((highestMode + 1) * plane);

  for (let pair = 0; pair < side * side; pair += 2) {
    for (let z = 0, i = pair * length; z < side; z++, i++) {
      line[2 * z] = grid[i];
      line[2 * z + 1] = grid[i + length];
    }
    for (let z = side, i = pair * length + side; z < length; z++, i++) {
      line[2 * (z % side)] += grid[i];
      line[2 * (z % side) + 1] += grid[i + length];
    }
    fft.transform(other, line);
    for (let n = 0, i = 2 * pair; n <= highestMode; n++, i += plane) {
      const mirror = 2 * ((side - n) % side);
      modes[i] = (other[2 * n] + other[mirror]) / 2;
      modes[i + 1] = (other[2 * n + 1] - other[mirror + 1]) / 2;
      modes[i + 2] = (other[2 * n + 1] + other[mirror + 1]) / 2;
      modes[i + 3] = (other[mirror] - other[2 * n]) / 2;
    }
  }

  const moduli = moduliOf(mesh);
  const factors = moduli.map((modulus, index) => Math.exp(-(((Math.PI * index) / alpha) ** 2)) / modulus);
  const turned = new Float64Array(plane);
  for (let n = 0; n <= highestMode; n++) {
    const rowAt = (values: Float64Array, start: number): Float64Array =>
      values.subarray(start, start + 2 * side);
    for (let x = 0; x < side; x++)
      fft.transform(rowAt(turned, 2 * x * side), rowAt(modes, n * plane + 2 * x * side));
    for (let column = 0; column < side; column++) {
      const m = 2 * column < side ? column : column - side;
      line.fill(0);
      if (m * m + n * n <= highestMode * highestMode) {
        for (let x = 0, i = 2 * column; x < side; x++, i += 2 * side)
          [line[2 * x], line[2 * x + 1]] = [turned[i], turned[i + 1]];
        fft.transform(other, line);
        for (let i = 0; i < side; i++) {
          const l = 2 * i < side ? i : i - side;
          const squared = l * l + m * m + n * n;
          const weight =
            squared > 0 && squared <= highestMode * highestMode
              ? (factors[Math.abs(l)] * factors[Math.abs(m)] * factors[n]) / (2 * Math.PI * squared)
              : 0;
          addWave(
            result,
            (n > 0 ? 2 : 1) * weight * (other[2 * i] ** 2 + other[2 * i + 1] ** 2),
            2 * Math.PI * l,
            2 * Math.PI * m,
            2 * Math.PI * n,
            alpha,
          );
          // The inverse transforms divide by side³.
          other[2 * i] *= 2 * weight * side ** 3;
          other[2 * i + 1] *= 2 * weight * side ** 3;
        }
        if (withPotential) fft.inverseTransform(line, other);
      }
      for (let x = 0, i = 2 * column; x < side; x++, i += 2 * side)
        [turned[i], turned[i + 1]] = [line[2 * x], line[2 * x + 1]];
    }
    for (let x = 0; withPotential && x < side; x++)
      fft.inverseTransform(rowAt(modes, n * plane + 2 * x * side), rowAt(turned, 2 * x * side));
  }

  other.fill(0);
  for (let pair = 0; withPotential && pair < side * side; pair += 2) {
    for (let n = 0, i = 2 * pair; n <= highestMode; n++, i += plane) {
      const mirror = 2 * ((side - n) % side);
      other[mirror] = modes[i] + modes[i + 3];
      other[mirror + 1] = modes[i + 2] - modes[i + 1];
      other[2 * n] = modes[i] - modes[i + 3];
      other[2 * n + 1] = modes[i + 1] + modes[i + 2];
    }
    fft.inverseTransform(line, other);
    for (let z = 0, i = pair * length; z < length; z++, i++) {
      grid[i] = line[2 * (z & (side - 1))];
      grid[i + length] = line[2 * (z & (side - 1)) + 1];
    }
  }
}
