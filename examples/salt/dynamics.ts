// The simple molten salt of Hansen & McDonald 1975: unit masses and charges ±1, with the repulsion r⁻⁹/9.
import { ewald } from 'trivortex/treecode';

type Method = 'pme' | 'treecode';

/** x, y and z of each ion in turn. */
interface Salt {
  points: Float64Array;
  velocities: Float64Array;
}

interface Measurement {
  /** The energy's largest relative drift. */
  drift: number;
  radii: number[];
  /** g(r) of unlike and then of like ions. */
  distribution: Float64Array;
  /** Its standard error, from ten blocks of the run. */
  noise: Float64Array;
}

const [SIDE, DENSITY, TEMPERATURE, STEP] = [6, 0.3676, 0.0177, 0.08];
const COUNT = SIDE ** 3;
const LENGTH = Math.cbrt(COUNT / DENSITY);
const BINS = 40;

const siteOf = (ion: number): number[] =>
  [1, SIDE, SIDE * SIDE].map((stride) => Math.floor(ion / stride) % SIDE);
const charges = Array.from({ length: COUNT }, (_, ion) => (-1) ** siteOf(ion).reduce((a, b) => a + b));
const kineticEnergy = (velocities: Float64Array): number =>
  velocities.reduce((sum, v) => sum + (v * v) / 2, 0);

/** Calls back with each pair, its squared distance and its nearest displacement. */
function forEachPair(
  points: Float64Array,
  visit: (i: number, j: number, squared: number, d: number[]) => void,
): void {
  const d = [0, 0, 0];
  for (let i = 0; i < COUNT; i++) {
    for (let j = 0; j < i; j++) {
      for (let k = 0; k < 3; k++) {
        d[k] = points[3 * i + k] - points[3 * j + k];
        d[k] -= LENGTH * Math.round(d[k] / LENGTH);
      }
      visit(i, j, d[0] * d[0] + d[1] * d[1] + d[2] * d[2], d);
    }
  }
}

function interactions(points: Float64Array, method: Method): { energy: number; forces: Float64Array } {
  const result = ewald(points, charges, LENGTH, { method, tolerance: 1e-4 });
  forEachPair(points, (i, j, squared, d) => {
    const power = 1 / (squared * squared * squared * squared * Math.sqrt(squared));
    result.energy += power / 9;
    for (let k = 0; k < 3; k++) {
      result.forces[3 * i + k] += (power * d[k]) / squared;
      result.forces[3 * j + k] -= (power * d[k]) / squared;
    }
  });
  return result;
}

/** Velocity Verlet. It changes the state, and calls back with the total energy after each step. */
function run(
  { points, velocities }: Salt,
  method: Method,
  steps: number,
  onStep: (step: number, energy: number) => void,
): void {
  let { forces } = interactions(points, method);
  const kick = (): void => forces.forEach((force, i) => (velocities[i] += (force * STEP) / 2));
  for (let step = 0; step < steps; step++) {
    kick();
    velocities.forEach((velocity, i) => (points[i] += velocity * STEP));
    const found = interactions(points, method);
    forces = found.forces;
    kick();
    onStep(step, found.energy + kineticEnergy(velocities));
  }
}

/** A crystal that has been melted, and then held at the temperature. */
export function meltedSalt(): Salt {
  const points = Float64Array.from(
    charges.flatMap((_, ion) => siteOf(ion)),
    (x) => (x * LENGTH) / SIDE,
  );
  const velocities = points.map((_, i) => Math.sin(i * i));
  const mean = [0, 1, 2].map((k) => velocities.reduce((sum, v, i) => sum + (i % 3 === k ? v / COUNT : 0), 0));
  velocities.forEach((_, i) => (velocities[i] -= mean[i % 3]));
  const heatTo = (temperature: number): void => {
    const factor = Math.sqrt((1.5 * COUNT * temperature) / kineticEnergy(velocities));
    velocities.forEach((_, i) => (velocities[i] *= factor));
  };
  heatTo(4 * TEMPERATURE);
  run({ points, velocities }, 'pme', 1500, (step) => heatTo((step < 500 ? 4 : 1) * TEMPERATURE));
  return { points, velocities };
}

/** Runs a copy of the salt at constant energy. */
export function measureSalt(salt: Salt, method: Method, steps = 2000): Measurement {
  const state = structuredClone(salt);
  const width = LENGTH / 2 / BINS;
  const radii = Array.from({ length: BINS }, (_, bin) => (bin + 0.5) * width);
  const blocks = Array.from({ length: 10 }, () => new Float64Array(2 * BINS));
  const energies: number[] = [];
  run(state, method, steps, (step, energy) => {
    energies.push(energy);
    const block = blocks[Math.floor((step * blocks.length) / steps)];
    forEachPair(state.points, (i, j, squared) => {
      const bin = Math.floor(Math.sqrt(squared) / width);
      if (bin >= BINS) return;
      const ideal = Math.PI * radii[bin] ** 2 * width * DENSITY * COUNT;
      block[charges[i] === charges[j] ? BINS + bin : bin] += blocks.length / (steps * ideal);
    });
  });
  const meanOf = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;
  const distribution = blocks[0].map((_, bin) => meanOf(blocks.map((block) => block[bin])));
  const noise = distribution.map((mean, bin) =>
    Math.sqrt(meanOf(blocks.map((block) => (block[bin] - mean) ** 2)) / (blocks.length - 1)),
  );
  return {
    drift: Math.max(...energies.map((energy) => Math.abs(energy / energies[0] - 1))),
    radii,
    distribution,
    noise,
  };
}

/** The root mean square difference of two runs' g(r), divided by what their noise leads one to expect. */
export function differenceInNoise(first: Measurement, second: Measurement): number {
  const difference = first.distribution.map((value, bin) => value - second.distribution[bin]);
  return Math.hypot(...difference) / Math.hypot(...first.noise, ...second.noise);
}
