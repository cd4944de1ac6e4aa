import { checkBounds, type Bounds } from '../geometry/bounds.js';
import type { Period } from '../geometry/periodicity.js';
import { Frame, type Placement } from '../geometry/placement.js';
import {
  checkFinite,
  checkFunction,
  checkOptions,
  checkPositive,
  checkVector,
  MAX_MAGNITUDE,
  show,
} from '../numerics/checks.js';

/** Initial vorticity. Any object with these members will do. */
export interface Field {
  /** The vorticity at a point. */
  vorticity(x: number, y: number): number;
  /** The vorticity is taken as zero outside this rectangle. */
  bounds: Bounds;
  /** Discs that a mesh must resolve, however small they are compared with `bounds`. */
  features?: readonly Feature[];
}

/** A disc in which a field varies on the scale of the disc's radius. */
export interface Feature {
  /** Its centre. */
  center: [x: number, y: number];
  /** Its radius. */
  radius: number;
}

/** A field that repeats. */
export interface PeriodicField extends Field {
  /** What to give a `Simulation` as its `period`. A multiple of it will do too. */
  period: Period;
}

/** A field whose evolution in the free plane is known. `time` defaults to 0. */
export interface ExactField extends Field {
  /** The exact vorticity. */
  vorticity(x: number, y: number, time?: number): number;
  /** The exact velocity. */
  velocity(x: number, y: number, time?: number): [u: number, v: number];
}

export function checkField(name: string, field: Field): void {
  if (typeof field !== 'object' || field === null || Array.isArray(field)) {
    throw new TypeError(`${name} must be an object with vorticity(x, y) and bounds, but is ${show(field)}.`);
  }
  if ('points' in field && typeof field.vorticity === 'number')
    throw new TypeError(`${name} is a patch, not a field. Give it to a Simulation in patches.`);
  if (
    'points' in field &&
    typeof field.vorticity !== 'function' &&
    ('fluid' in field || 'triangles' in field)
  )
    throw new TypeError(
      'fluid' in field
        ? `${name} is a wall, not a field. Give it to a Simulation in walls. To move or turn a wall, give center and angle to the function that makes it, or change its points.`
        : `${name} is a mesh, not a field. Give it to a Simulation as mesh.`,
    );
  checkFunction(`${name}.vorticity`, field.vorticity);
  checkBounds(`${name}.bounds`, field.bounds);
  field.features?.forEach(({ center, radius }, i) => {
    checkVector(`${name}.features[${i}].center`, center);
    checkPositive(`${name}.features[${i}].radius`, radius);
  });
}

export type Sampler = (x: number, y: number) => number;

/** The bounds of a field that goes on for ever. */
export const UNBOUNDED: Bounds = [-MAX_MAGNITUDE, -MAX_MAGNITUDE, MAX_MAGNITUDE, MAX_MAGNITUDE];

/** The field as a function that is zero outside its bounds and throws if a value is not finite. */
export function samplerOf(field: Field): Sampler {
  const [minX, minY, maxX, maxY] = field.bounds;
  return (x, y) => {
    if (x < minX || x > maxX || y < minY || y > maxY) return 0;
    const value = field.vorticity(x, y);
    return Number.isFinite(value) ? value : checkFinite(`The field's vorticity at (${x}, ${y})`, value);
  };
}

/** The field's features, or else the disc inside its bounds. */
export function featuresOf({ features, bounds: [minX, minY, maxX, maxY] }: Field): readonly Feature[] {
  return (
    features ?? [
      { center: [(minX + maxX) / 2, (minY + maxY) / 2], radius: Math.max(maxX - minX, maxY - minY) / 2 },
    ]
  );
}

/** The fields that are known to have no jump, kink or detail finer than their features. */
const smoothFields = new WeakSet<Field>();

export const isSmooth = (field: Field): boolean => smoothFields.has(field);

export function smoothIf<Kind extends Field>(condition: boolean, field: Kind): Kind {
  if (condition) smoothFields.add(field);
  return field;
}

/** Options of {@link place}. */
export interface PlaceOptions extends Placement {
  /** The factor by which lengths are multiplied. Default 1. */
  scale?: number;
  /** The factor by which the vorticity is multiplied. Default 1. */
  strength?: number;
}

/**
 * An exact field that is scaled, rotated and then moved. It stays an exact solution, though a viscous one is then that
 * for the viscosity ν·strength·scale².
 */
export function place(field: ExactField, options: PlaceOptions): ExactField;
/** A field that is scaled, rotated and then moved. */
export function place(field: Field, options: PlaceOptions): Field;
export function place(
  field: Field & Partial<ExactField>,
  options: PlaceOptions,
): Field & Partial<ExactField> {
  checkField('field', field);
  checkOptions('place', options, ['center', 'angle', 'scale', 'strength']);
  const { scale = 1, strength = 1 } = options;
  const frame = new Frame(options, checkPositive('scale', scale));
  checkFinite('strength', strength);
  const placed = {
    bounds: frame.bounds(field.bounds),
    features: featuresOf(field).map(({ center, radius }) => ({
      center: frame.toPlane(...center),
      radius: radius * scale,
    })),
  };
  if (!field.velocity) {
    const sample = samplerOf(field);
    const vorticity = (x: number, y: number): number =>
      strength * sample(frame.shapeX(x, y), frame.shapeY(x, y));
    return smoothIf(isSmooth(field), { ...placed, vorticity });
  }
  // Stronger vorticity runs through the same motion faster.
  const exact = field as ExactField;
  return smoothIf(isSmooth(field), {
    ...placed,
    vorticity: (x: number, y: number, time: number = 0) =>
      strength * exact.vorticity(frame.shapeX(x, y), frame.shapeY(x, y), strength * time),
    velocity(x: number, y: number, time = 0) {
      const [u, v] = exact.velocity(...frame.toShape(x, y), strength * time);
      return frame.vector(strength * u, strength * v);
    },
  });
}
