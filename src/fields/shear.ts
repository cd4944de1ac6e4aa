// Shear flows that repeat along x.
import { checkArray, checkBetween, checkFinite, checkOptions, checkPositive } from '../numerics/checks.js';
import { smoothIf, type ExactField, type PeriodicField } from './field.js';

/** Options of {@link shearLayer}. */
export interface ShearLayerOptions {
  /** The thickness δ in u = U·tanh((y − centerY)/δ). Default 1. */
  thickness?: number;
  /** The velocity U far above the layer. Default 1. */
  speed?: number;
  /** The y of the layer's middle. Default 0. */
  centerY?: number;
  /** The period along x. Default: 14.13·δ, which is the wave that grows fastest. */
  wavelength?: number;
  /** The amplitudes aₙ of the layer's displacement Σ aₙ·sin(2πnx/wavelength), for n = 1, 2, … Default: none. */
  amplitudes?: ArrayLike<number>;
}

/** The wave that grows fastest has the wavenumber FASTEST_WAVENUMBER/δ (Michalke 1964). */
const FASTEST_WAVENUMBER = 0.4446;
/** The bounds reach this many thicknesses from the layer, where sech² is 1e-9. */
const REACH = 11;

/** The shear layer u = U·tanh((y − centerY)/δ), from x = 0 to its wavelength. */
export function shearLayer(options: ShearLayerOptions = {}): PeriodicField {
  checkOptions('shearLayer', options, ['thickness', 'speed', 'centerY', 'wavelength', 'amplitudes']);
  const { thickness = 1, speed = 1, centerY = 0, amplitudes: given = [] } = options;
  const { wavelength = (2 * Math.PI * checkPositive('thickness', thickness)) / FASTEST_WAVENUMBER } = options;
  const peak = -checkFinite('speed', speed) / checkPositive('thickness', thickness);
  const wavenumber = (2 * Math.PI) / checkPositive('wavelength', wavelength);
  checkArray('amplitudes', given);
  const amplitudes = Array.from(given, (amplitude, n) => checkFinite(`amplitudes[${n}]`, amplitude));
  const reach = amplitudes.reduce((sum, amplitude) => sum + Math.abs(amplitude), REACH * thickness);
  return {
    period: [wavelength],
    bounds: [0, checkFinite('centerY', centerY) - reach, wavelength, centerY + reach],
    vorticity(x, y) {
      const middle = amplitudes.reduce(
        (sum, amplitude, n) => sum + amplitude * Math.sin((n + 1) * wavenumber * x),
        centerY,
      );
      return peak / Math.cosh((y - middle) / thickness) ** 2;
    },
  };
}

/** Options of {@link stuartVortices}. */
export interface StuartOptions {
  /**
   * The concentration ρ of the vortices, from 0 for the tanh layer toward 1 for a row of point vortices. It is at most 0.999.
   * Default 0.25.
   */
  concentration?: number;
  /** The period along x. Default 2π. */
  wavelength?: number;
  /** The velocity far above the row. Default 1. */
  speed?: number;
}

/**
 * Stuart's steady row of vortices. For the default wavelength and speed, and with D = cosh y + ρ·cos x, it has
 * (u, v) = (sinh y, ρ·sin x)/D and ω = −(1 − ρ²)/D². The vortex is in the middle of the cell.
 */
export function stuartVortices(options: StuartOptions = {}): ExactField & PeriodicField {
  checkOptions('stuartVortices', options, ['concentration', 'wavelength', 'speed']);
  const { concentration = 0.25, wavelength = 2 * Math.PI, speed = 1 } = options;
  const rho = checkBetween('concentration', concentration, 0, 0.999);
  const k = (2 * Math.PI) / checkPositive('wavelength', wavelength);
  checkFinite('speed', speed);
  return smoothIf(true, {
    period: [wavelength],
    bounds: [0, -REACH / k, wavelength, REACH / k],
    features: [{ center: [wavelength / 2, 0], radius: Math.sqrt(1 - rho) / k }],
    vorticity: (x: number, y: number) =>
      (-speed * k * (1 - rho * rho)) / (Math.cosh(k * y) + rho * Math.cos(k * x)) ** 2,
    velocity(x, y) {
      const ratio = rho / Math.cosh(k * y);
      const factor = speed / (1 + ratio * Math.cos(k * x));
      return [factor * Math.tanh(k * y), factor * ratio * Math.sin(k * x)];
    },
  });
}
