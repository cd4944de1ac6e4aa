// Buoyancy, heated walls, channels and cascades.
import { nacaWall, rectangleWall, Simulation } from 'trivortex';
import {
  channel,
  heatedCavity,
  heatedCylinder,
  internalWave,
  rolls,
  startError,
  thermalError,
} from '../support/heat.js';
import { fixture } from '../support/inputs.js';
import { atMost, near, note } from './check.js';

const { acos, cos, PI, sin } = Math;

export function thermal() {
  for (const [accuracy, conserve] of [
    [1e-2, true],
    [1e-3, true],
    [1e-3, false],
  ]) {
    const { flow, error } = thermalError({ accuracy, conserve });
    atMost(
      `velocity error over the accuracy of ${accuracy}${conserve ? '' : ', uncorrected'}`,
      error / accuracy,
      2,
    );
    note('energy balance', flow.balances().energy);
  }
}

export function internalWaves() {
  for (const [name, options] of [
    ['a box', { walls: [rectangleWall({ bounds: [0, 0, 1, 1], fluid: 'inside' })] }],
    ['a channel', { period: [2], walls: channel({ noSlip: false }) }],
  ]) {
    const { flow, errorAfter } = internalWave(options);
    // At whole periods the error is that of the phase.
    atMost(`error in ${name}, over two periods`, Math.max(...[0.25, 1, 1.75, 2].map(errorAfter)), 2e-3);
    atMost('warnings', flow.warnings.length, 0);
  }
}

/** The Nusselt numbers are those of de Vahl Davis (1983) and Le Quéré (1991), as Chebyshev collocation refines them. */
export function heatedCavities() {
  for (const [rayleigh, time, expected, fraction] of [
    [1e4, 40, 2.2448, 0.005],
    [1e5, 60, 4.5216, 0.005],
    [1e6, 100, 8.825, 0.01],
  ]) {
    const { flow, nusselt } = heatedCavity(rayleigh);
    flow.advanceTo(time);
    near(`Nusselt number at Ra = ${rayleigh.toExponential()}`, nusselt(), expected, fraction);
    atMost('warnings', flow.warnings.length, 0);
  }
}

/** The Nusselt numbers are those that several authors give after Lange, Durst & Breuer (1998). They agree within 2%. */
export function heatedCylinders() {
  for (const [reynolds, expected] of [
    [20, 2.44],
    [40, 3.25],
  ]) {
    const { flow, nusselt } = heatedCylinder(reynolds, { accuracy: 0.01 });
    flow.advanceTo(50);
    near(`Nusselt number at Re = ${reynolds}`, nusselt(), expected, 0.02);
  }
}

/** The critical Rayleigh numbers, and the wavenumbers of `rolls`, are those of Chandrasekhar (1961). */
export function onsetOfRolls() {
  for (const [noSlip, expected] of [
    [true, 1707.76],
    [false, (27 * PI ** 4) / 4],
  ]) {
    const rayleighs = [0.97, 1.03].map((factor) => factor * expected);
    const [below, above] = rayleighs.map((rayleigh) =>
      rolls(rayleigh, { amplitude: 1e-3, noSlip }).growth(8, 14),
    );
    const onset = rayleighs[0] + ((rayleighs[1] - rayleighs[0]) * below) / (below - above);
    near(`critical Rayleigh number between ${noSlip ? 'no-slip' : 'slip'} walls`, onset, expected, 0.005);
  }
}

/** Dedalus 3.0.5 gives these Nusselt numbers on 32 × 24 modes, at Pr = 0.71 and the wavenumber 3.117. */
export function steadyRolls() {
  for (const [rayleigh, time, expected] of [
    [2500, 70, 1.4717],
    [1e4, 50, 2.6525],
  ]) {
    const { flow, nusselt } = rolls(rayleigh);
    flow.advanceTo(time);
    for (const wall of [0, 1])
      near(`Nusselt number at Ra = ${rayleigh}, on wall ${wall}`, nusselt(wall), expected, 0.005);
  }
}

export function channelStarts() {
  for (const kind of ['couette', 'poiseuille'])
    for (const viscosity of [0.05, 0.005]) {
      const { error } = startError(kind, viscosity, [0.005, 0.02, 0.08, 0.3]);
      atMost(`${kind} at Re = ${1 / viscosity}: error over the accuracy`, error / 1e-3, 2);
    }
}

export function orrSommerfeld() {
  const { real, imaginary } = fixture('orr-sommerfeld.json');
  const at = (coefficients, y) =>
    coefficients.reduce((sum, value, k) => sum + value * cos(2 * k * acos(Math.max(-1, Math.min(1, y)))), 0);
  const flow = new Simulation({
    period: [2 * PI],
    viscosity: 1 / 7500,
    pressureGradient: -2 / 7500,
    walls: channel({ y: -1 }, { y: 1 }),
    field: {
      bounds: [0, -1, 2 * PI, 1],
      vorticity: (x, y) => 2 * y + 1e-3 * (at(real, y) * cos(x) - at(imaginary, y) * sin(x)),
    },
  });
  const places = Array.from({ length: 16 }, (_, i) => (i * PI) / 8);
  const waveAt = (time) => {
    flow.advanceTo(time);
    const velocity = flow.velocity(places.flatMap((x) => [x, 0]));
    const [even, odd] = [cos, sin].map((shape) =>
      places.reduce((sum, x, i) => sum + velocity[2 * i + 1] * shape(x), 0),
    );
    return { size: Math.hypot(even, odd), phase: Math.atan2(odd, even) };
  };
  const time = 20;
  const [first, last] = [0, time].map(waveAt);
  // These are the two parts of the `speed` that fixtures/orr-sommerfeld.py computes.
  near('speed of the wave', ((last.phase - first.phase + 2 * PI) % (2 * PI)) / time, 0.24989154, 0.005);
  near('its growth', Math.log(last.size / first.size) / time, 0.00223497, 0.05);
}

/** Unstaggered plates of unit chord at the spacing s have the circulation 2s·tanh(π/2s)·U·sin α. */
export function cascadeLift() {
  const angle = 0.05;
  for (const spacing of [0.5, 1, 3]) {
    const flow = new Simulation({
      period: [spacing],
      freestream: [sin(angle), cos(angle)],
      walls: [nacaWall({ digits: '0001', angle: PI / 2, kutta: true })],
    });
    const [x, y] = flow.forces();
    near(
      `lift at a spacing of ${spacing}`,
      x * cos(angle) - y * sin(angle),
      2 * spacing * Math.tanh(PI / (2 * spacing)) * sin(angle),
      0.01,
    );
  }
}
