import fc from 'fast-check';
import {
  circleWall,
  ellipsePatch,
  energySpectrum,
  findVortices,
  gaussian,
  lambDipole,
  modon,
  Simulation,
  velocityError,
} from 'trivortex';
import { expect, test } from 'vitest';
import { patchWaveRate, spectralRunError } from '../support/geophysical.js';
import { pair } from '../support/inputs.js';
import { relativeError } from '../support/measures.js';

const { cos, exp, PI, sin } = Math;

/** The potential vorticity whose ψ is exp(−r²). */
const eddy = (radius) => ({
  bounds: [-5, -5, 5, 5],
  vorticity: (x, y) => (4 - 4 * (x * x + y * y) + radius ** -2) * exp(-x * x - y * y),
});

test.each([0.3, 3])(
  'an eddy has its ψ, velocity gradient and energy at a radius of %d',
  (deformationRadius) => {
    const flow = new Simulation({ field: eddy(deformationRadius), deformationRadius, accuracy: 3e-3 });
    expect(flow.streamFunction([0.5, 0])[0]).toBeNear(exp(-0.25), { relative: 1e-3 });
    expect(
      relativeError(
        flow.velocityGradient([0.5, 0]),
        [0, -2, 1, 0].map((part) => part * exp(-0.25)),
      ),
    ).toBeLessThan(3e-3);
    expect(flow.invariants().energy).toBeNear(PI / 2 + PI / (4 * deformationRadius ** 2), { relative: 1e-3 });
    expect(findVortices(flow, { threshold: 0.5 })).toHaveLength(1);
  },
);

test.each([2, 3, 4])('a modon keeps its shape at order %d', { tags: 'long' }, (order) => {
  const field = modon({ deformationRadius: 0.7, angle: 1, center: [3, 1] });
  const flow = new Simulation({ field, deformationRadius: 0.7, order, accuracy: 0.03 });
  flow.advanceTo(0.3);
  expect(velocityError(flow, field).linf).toBeLessThan(0.03);
});

test('a merger agrees with a spectral run, without the correction', () => {
  const { flow, error } = spectralRunError('merger', { accuracy: 0.03, conserve: false });
  expect(error).toBeLessThan(0.02);
  expect(flow.warnings).toEqual([]);
});

test('waves on a round patch turn at I₁K₁ − I₂K₂', () => {
  expect(patchWaveRate(2, 1, { deformationRadius: 1 })).toBeNear(0.119605, { relative: 2e-3 });
});

test('a very large radius gives the plain run', () => {
  const [plain, screened] = [undefined, 1e6].map((deformationRadius) => {
    const flow = new Simulation({ field: pair, deformationRadius, accuracy: 0.03 });
    flow.advanceTo(4);
    return flow.velocity([0, 0.5, 1, 0, 3, 3]);
  });
  expect(relativeError(screened, plain)).toBeLessThan(1e-3);
});

test('viscosity and drag act on the potential vorticity, and the balances book what they take', () => {
  const bounds = [0, 0, 2 * PI, 2 * PI];
  const field = { bounds, vorticity: (x, y) => 0.5 + cos(x + y) };
  const flow = new Simulation({
    field,
    period: [2 * PI, 2 * PI],
    deformationRadius: 0.7,
    viscosity: 0.05,
    drag: 0.1,
    accuracy: 0.01,
  });
  flow.advanceTo(2);
  expect(flow.streamFunction([0, 0])[0]).toBeNear(0.5 * exp(-0.2) * 0.49 + exp(-0.4) / (2 + 1 / 0.49), {
    relative: 2e-3,
  });
  expect(flow.balances().energy).toBeLessThan(3e-3);
  expect(flow.warnings).toEqual([]);
});

test('a spectrum has the kinetic and the potential energy of each wave', () => {
  const period = [2 * PI, 2 * PI];
  const field = { bounds: [0, 0, ...period], vorticity: (x, y) => 1 + cos(3 * x) + sin(y) };
  const { energy, energyBeyond } = energySpectrum(
    new Simulation({ field, period, deformationRadius: 0.5, accuracy: 3e-3 }),
  );
  expect(energy[0]).toBeNear(1 / (4 * (1 + 4)), { relative: 2e-3 });
  expect(energy[2]).toBeNear(1 / (4 * (9 + 4)), { relative: 2e-3 });
  expect(energyBeyond).toBeLessThan(1e-6);
});

test("a strip's spectrum has the energy of ψ = cos x·exp(−y²), beside a jet", () => {
  const vorticity = (x, y) => (cos(x) * (7 - 4 * y * y) + 1) * exp(-y * y);
  const flow = new Simulation({
    field: { bounds: [0, -5, 2 * PI, 5], vorticity },
    period: [2 * PI],
    deformationRadius: 0.5,
    accuracy: 3e-3,
  });
  expect(energySpectrum(flow).energy[0]).toBeNear(1.5 * Math.sqrt(PI / 2), { relative: 2e-3 });
});

test('any modon has ω = −∇²ψ + ψ/R² and keeps ω + βy along its paths', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(
      between(0.3, 3),
      between(0.3, 3),
      between(0, 2),
      between(0.3, 3),
      between(0.1, 2),
      between(0, 6),
      (radius, speed, beta, deformationRadius, distance, angle) => {
        fc.pre(Math.abs(distance - 1) > 0.01);
        const field = modon({ radius, speed, beta, deformationRadius });
        const [x, y, step] = [radius * distance * cos(angle), radius * distance * sin(angle), 1e-4];
        const [u, v] = field.velocity(x, y);
        const dt = step / Math.hypot(u, v, speed);
        const along = (sign) => field.vorticity(x + sign * dt * u, y + sign * dt * v, sign * dt);
        const scale = Math.abs(field.vorticity(0, radius / 2)) * (speed / radius);
        expect((along(1) - along(-1)) / (2 * dt) + beta * v).toBeNear(0, { absolute: 1e-4 * scale });
        // The derivative along x of the first identity is −∇²v + v/R² = −∂ω/∂x.
        const vAt = (i, j) => field.velocity(x + i * step, y + j * step)[1];
        const laplacian = (vAt(1, 0) + vAt(-1, 0) + vAt(0, 1) + vAt(0, -1) - 4 * v) / step ** 2;
        const slope = (field.vorticity(x + step, y) - field.vorticity(x - step, y)) / (2 * step);
        expect(v / deformationRadius ** 2 - laplacian + slope).toBeNear(0, {
          absolute: (1e-3 * scale) / speed,
        });
      },
    ),
    { numRuns: 50 },
  );
});

test("a modon has the published inner wavenumber, and without its options it is Lamb's dipole", () => {
  // Inside, ω + βy = (k² + 1/R²)·(ψ − y), and on the axis ψ/y is u.
  const field = modon({ beta: 1, deformationRadius: 1 });
  const ratio = (field.vorticity(0, 1e-6) / 1e-6 + 1) / (field.velocity(0, 0)[0] - 1);
  // The first root of J₂(k)/(k·J₁(k)) = −K₂(√2)/(√2·K₁(√2)), from mpmath.
  expect(Math.sqrt(ratio - 1)).toBeNear(3.9842943782, { relative: 1e-9 });
  for (const y of [0.4, 2])
    expect(relativeError(modon().velocity(0.3, y), lambDipole().velocity(0.3, y))).toBeLessThan(1e-12);
});

test.each([
  [{ beta: 1, deformationRadius: 1, speed: -0.5 }, /Rossby waves would take its energy/],
  [{ beta: 1, angle: 1 }, /travels along x/],
  [{ speed: 0 }, /speed cannot be 0/],
  [{ deformationRadius: 1e-4 }, /at most 500/],
])('a modon refuses %j', (options, message) => {
  expect(() => modon(options)).toThrow(message);
});

test.each([
  [{ deformationRadius: -1 }, /deformationRadius/],
  [{ deformationRadius: 1, walls: [circleWall({ center: [9, 0] })] }, /deformationRadius cannot have walls/],
  [
    { deformationRadius: 1, scalars: { heat: { initial: () => 1, buoyancy: [0, 1] } } },
    /scalars.heat.buoyancy/,
  ],
  [{ deformationRadius: 1e-6 }, /past the limit of 10000/],
  [
    { deformationRadius: 1e-6, field: undefined, patches: [ellipsePatch({ a: 1, b: 1 })] },
    /past the limit of 10000/,
  ],
])('a flow refuses case %#', (options, message) => {
  expect(() => new Simulation({ field: gaussian(), accuracy: 0.1, ...options })).toThrow(message);
});

test('the mean of a cell under a very large radius leaves the energy balance alone', () => {
  const flow = new Simulation({
    field: gaussian(),
    period: [12, 12],
    deformationRadius: 1e6,
    accuracy: 0.03,
  });
  flow.advanceTo(2);
  expect(flow.balances().energy).toBeLessThan(5e-3);
});

test('an addition past the limit of the extent is refused, and the flow goes on', () => {
  const flow = new Simulation({ field: gaussian(), deformationRadius: 1, accuracy: 0.1 });
  expect(() => flow.add({ field: gaussian({ center: [2e4, 0] }) })).toThrow(
    /spans .* times the deformationRadius/,
  );
  flow.advanceTo(0.1);
  expect(flow.time).toBe(0.1);
});

test('the pressure is refused by name', () => {
  const flow = new Simulation({ field: gaussian(), deformationRadius: 1, accuracy: 0.1 });
  expect(() => flow.pressure([0, 0])).toThrow(/deformationRadius has no pressure/);
});
