// Rings and sheets to start from.
import { mat4, vec3 } from 'gl-matrix';
import {
  checkBetween,
  checkFinite,
  checkInteger,
  checkOptions,
  checkPointCount,
  checkPositive,
  checkValues,
  MAX_POINTS,
} from '../../numerics/checks.js';
import type { VortexSheet } from '../sheets/sheet.js';
import type { VortexSurface } from './surface.js';

/** Where a disc or a ring stands. It travels along its axis, which is z before it is tilted. */
export interface SpacePlacement {
  /** The centre of the disc or the ring. Default `[0, 0, 0]`. */
  center?: ArrayLike<number>;
  /** The angle by which the axis is turned from z toward x, in radians. Default 0. */
  tilt?: number;
}

type Placer = (x: number, y: number, z: number) => number[];

/** A point is tilted and moved, and a vector only tilted. */
function placersOf({ center = [0, 0, 0], tilt = 0 }: SpacePlacement): Record<'point' | 'vector', Placer> {
  checkValues('center', center, 3, 'x, y and z');
  const tilting = mat4.fromYRotation(new Float64Array(16), checkFinite('tilt', tilt));
  const pose = mat4.fromTranslation(new Float64Array(16), Float64Array.from(center));
  mat4.multiply(pose, pose, tilting);
  const placerBy =
    (matrix: mat4): Placer =>
    (x, y, z) => [...vec3.transformMat4([0, 0, 0], [x, y, z], matrix)];
  return { point: placerBy(pose), vector: placerBy(tilting) };
}

/** Options of {@link discSheet}. */
export interface DiscOptions extends SpacePlacement {
  /** The largest distance between the disc's points, and between its lines. Default 0.1. */
  spacing?: number;
  /** The number k of waves round it, which lift it by amplitude·r²·cos kθ. Default 0. */
  waves?: number;
  /** The height of those waves at the rim. Default 0.1. */
  amplitude?: number;
}

/** The sheet of a disc of radius 1 that was set moving, Γ = √(1 − r²). It rolls up into a ring. */
export function discSheet(options: DiscOptions = {}): VortexSurface {
  checkOptions('discSheet', options, ['spacing', 'waves', 'amplitude', 'center', 'tilt']);
  const { spacing = 0.1, waves = 0, amplitude = 0.1 } = options;
  checkPointCount(`A disc of spacing ${spacing}`, 8 / checkPositive('spacing', spacing) ** 2);
  const lift = checkInteger('waves', waves, 0, 1000) && checkFinite('amplitude', amplitude);
  const place = placersOf(options);
  const steps = Math.ceil(Math.PI / 2 / spacing);
  const angles = Array.from({ length: steps + 1 }, (_, i) => (Math.PI * i) / (2 * steps));
  const lines = angles.map(Math.sin).map((r) => {
    const count = 8 * Math.max(3, waves, Math.ceil((2 * Math.PI * r) / (8 * spacing)));
    const thetas = Array.from({ length: count }, (_, j) => (2 * Math.PI * j) / count);
    return Float64Array.from(
      thetas.flatMap((theta) =>
        place.point(r * Math.cos(theta), r * Math.sin(theta), lift * r * r * Math.cos(waves * theta)),
      ),
    );
  });
  return { lines, circulation: angles.map((angle) => 1 - Math.cos(angle)) };
}

/** Vortex blobs in space. */
export interface Blobs3d {
  /** The blobs' positions: x0, y0, z0, x1, … */
  points: ArrayLike<number>;
  /** Each blob's vorticity vector times its volume. */
  strengths: ArrayLike<number>;
}

/** Options of {@link vortexRing}. */
export interface RingOptions extends SpacePlacement {
  /** The radius a of its core, across which the vorticity goes as exp(−r²/a²). */
  core: number;
  /** The distance between blobs. */
  spacing: number;
  /** The radius R of the ring. Default 1. */
  radius?: number;
  /** The circulation Γ round the core. Default 1. */
  circulation?: number;
}

/** The core is cut off at this many radii, where 0.2% of its circulation is left. The rest is scaled up. */
const CORE_REACH = 2.5;

/** A ring with a Gaussian core. A thin one travels at Γ·(ln(8R/a) − 0.558)/4πR. */
export function vortexRing(options: RingOptions): Blobs3d {
  checkOptions('vortexRing', options, ['core', 'spacing', 'radius', 'circulation', 'center', 'tilt']);
  const [core, spacing, radius] = (['core', 'spacing', 'radius'] as const).map((name) =>
    checkPositive(name, { ...options, radius: options.radius ?? 1 }[name]),
  );
  if (CORE_REACH * core >= radius)
    throw new RangeError(
      `core must be below ${radius / CORE_REACH} for a ring of radius ${radius}, but is ${core}.`,
    );
  const [reach, around] = [
    Math.floor((CORE_REACH * core) / spacing),
    Math.max(8, Math.ceil((2 * Math.PI * radius) / spacing)),
  ];
  checkPointCount(`A ring of spacing ${spacing}`, Math.PI * reach * reach * around);
  const offsets = Array.from({ length: 2 * reach + 1 }, (_, i) => (i - reach) * spacing);
  const section = offsets.flatMap((dr) =>
    offsets
      .filter((z) => Math.hypot(dr, z) <= CORE_REACH * core)
      .map((z) => [radius + dr, z, Math.exp(-(dr * dr + z * z) / core ** 2)]),
  );
  const factor =
    (2 * Math.PI * checkFinite('circulation', options.circulation ?? 1)) /
    (around * section.reduce((sum, [, , weight]) => sum + weight, 0));
  const place = placersOf(options);
  const each = (at: (cos: number, sin: number, blob: number[]) => number[]): Float64Array =>
    Float64Array.from(
      Array.from({ length: around }, (_, j) => (2 * Math.PI * j) / around).flatMap((theta) =>
        section.flatMap((blob) => at(Math.cos(theta), Math.sin(theta), blob)),
      ),
    );
  return {
    points: each((cos, sin, [r, z]) => place.point(r * cos, r * sin, z)),
    strengths: each((cos, sin, [r, , weight]) =>
      place.vector(-sin * r * weight * factor, cos * r * weight * factor, 0),
    ),
  };
}

/** Options of {@link latitudeSheet}. */
export interface LatitudeOptions {
  /** The angle from the north pole, in radians. */
  colatitude: number;
  /** The sheet's total circulation. Default 1. */
  circulation?: number;
  /** The amplitude of the wave amplitude·sin(waves·φ) that disturbs the colatitude, where φ is the longitude. Default 0. */
  amplitude?: number;
  /** The number of waves round the sphere. Default 1. */
  waves?: number;
  /** The number of points. Default 256. */
  count?: number;
  /** The radius of the sphere. Default 1. */
  radius?: number;
}

/** A uniform sheet round a line of latitude. */
export function latitudeSheet(options: LatitudeOptions): VortexSheet {
  checkOptions('latitudeSheet', options, [
    'colatitude',
    'circulation',
    'amplitude',
    'waves',
    'count',
    'radius',
  ]);
  const { colatitude, circulation = 1, amplitude = 0, waves = 1, count = 256, radius = 1 } = options;
  checkBetween('colatitude', colatitude, 0, Math.PI);
  Object.entries({ circulation, amplitude }).forEach(([name, value]) => checkFinite(name, value));
  checkInteger('waves', waves, 0, MAX_POINTS);
  checkPositive('radius', radius);
  const points = Array.from({ length: checkInteger('count', count, 4, MAX_POINTS) }, (_, i) => {
    const phi = (2 * Math.PI * i) / count;
    const theta = colatitude + amplitude * Math.sin(waves * phi);
    return [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)].map(
      (x) => radius * x,
    );
  });
  return {
    points: Float64Array.from(points.flat()),
    circulation: new Float64Array(count + 1).map((_, i) => (circulation * i) / count),
    closed: true,
  };
}
