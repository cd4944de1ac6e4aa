// A stream, or a body's own motion, takes its vorticity away for ever. So that the mesh stops growing, the wake is resolved ever more
// coarsely with distance, and far downstream it fades out.
import { firstPosesOf, radiusOf } from '../../bodies/geometry/checked-wall.js';
import { plus, type Poses } from '../../bodies/motion/rigid.js';
import type { Vector } from '../../geometry/placement.js';
import type { Settings } from '../setup/settings.js';
import { anchorsOf, type Anchor, type WakeScales } from './wake-anchors.js';

/** This many radii of the largest body behind the last one, errors may be twice as large; they grow as its cube. */
const NEAR_WAKE = 8;
/**
 * A wake carries a flux of about U·radius toward its body, so ending it at a distance d changes the stream there by
 * U·radius/2πd. Fading starts this many radii away, over the accuracy, which keeps that change near the accuracy.
 */
const FADING_DISTANCE = 0.08;
/** Fading starts at least this many radii away. Nearer, the end of a vortex street would be felt in the shedding. */
const LEAST_FADING_DISTANCE = 40;
/** Vorticity falls by a factor e over this fraction of the distance again, and ever faster after that. */
const FADING_LENGTH = 0.35;

/** The far wake begins gradually between these numbers of radii, about a vortex street's wavelength apart. */
const [FAR_FROM, FAR_BY] = [3, 11];

/** The distance from the nearest anchor at a point. */
interface Distance {
  value: number;
  gradient: Vector;
  laplacian: number;
  anchor: PlacedAnchor;
}

type PlacedAnchor = Anchor & { velocity: Vector };

/** A weight that rises from 0 near the walls to 1 in the far wake, its derivatives, and the velocity at which its pattern moves. */
export interface Remoteness {
  weight: number;
  gradient: Vector;
  laplacian: number;
  velocity: Vector;
}

export class FarWake {
  private constructor(
    private readonly first: { anchors: readonly Anchor[]; poses: Poses },
    private readonly anchors: readonly PlacedAnchor[],
    private readonly radius: number,
    private readonly fadingDistance: number,
  ) {}

  /** The far wake of a flow with no-slip walls, at time 0; nothing if its wake is kept whole. */
  static of(settings: Settings, scales: WakeScales): FarWake | undefined {
    const { walls, viscosity, accuracy } = settings as Required<Settings>;
    const anchors = anchorsOf(settings, scales);
    if (anchors.length === 0) return undefined;
    // In a creeping flow the wake begins only at Oseen's length.
    const radius = Math.max(
      viscosity / Math.max(...anchors.map(({ speed }) => speed)),
      ...walls.filter(({ noSlip }) => noSlip).map(radiusOf),
    );
    const fadingDistance = radius * Math.max(LEAST_FADING_DISTANCE, FADING_DISTANCE / accuracy);
    const poses = firstPosesOf(walls);
    return new FarWake({ anchors, poses }, [], radius, fadingDistance).at(poses);
  }

  /** The same with the walls at other poses. */
  at(poses: Poses): FarWake {
    const { first } = this;
    const anchors = first.anchors.map((anchor): PlacedAnchor => {
      const { wall, center } = anchor;
      if (wall === undefined) return { ...anchor, velocity: [0, 0] };
      const [x, y] = plus(poses[wall].position, first.poses[wall].position, -1);
      const [u, v] = poses[wall].velocity;
      return { ...anchor, center: [center[0] + x, center[1] + y], velocity: [u, v] };
    });
    return new FarWake(first, anchors, this.radius, this.fadingDistance);
  }

  /**
   * The factor by which the tolerance of remeshing is looser at a point. It stops growing at the sponge: beyond it, one
   * new vertex in a vast triangle could otherwise bring a circulation that jolts the force on the body.
   */
  toleranceFactorAt(x: number, y: number): number {
    const distance = Math.max(0, Math.min(this.fadingDistance, this.leastDistanceAt(x, y)));
    const radii = distance / (NEAR_WAKE * this.radius);
    return 1 + radii * radii * radii;
  }

  /** The rate at which vorticity fades at a point, and that rate's derivative along a direction; nothing before the sponge. */
  fadingAt(x: number, y: number): { rate: number; slope: number; direction: Vector } | undefined {
    if (this.leastDistanceAt(x, y) <= this.fadingDistance) return undefined;
    const { value, gradient, anchor } = this.distanceAt(x, y);
    const length = FADING_LENGTH * this.fadingDistance;
    const depth = (value - this.fadingDistance) / length;
    return {
      rate: (3 * anchor.speed * depth ** 2) / length,
      slope: (6 * anchor.speed * depth) / length ** 2,
      direction: gradient,
    };
  }

  isRemoteAt(x: number, y: number): boolean {
    return this.leastDistanceAt(x, y) > FAR_FROM * this.radius;
  }

  remotenessAt(x: number, y: number): Remoteness {
    const { value, gradient, laplacian, anchor } = this.distanceAt(x, y);
    const width = (FAR_BY - FAR_FROM) * this.radius;
    const s = Math.max(0, Math.min(1, (value - FAR_FROM * this.radius) / width));
    const slope = (30 * (s * (1 - s)) ** 2) / width;
    return {
      weight: s ** 3 * (10 - 15 * s + 6 * s * s),
      gradient: [slope * gradient[0], slope * gradient[1]],
      laplacian: (60 * s * (1 - s) * (1 - 2 * s)) / width ** 2 + slope * laplacian,
      velocity: anchor.velocity,
    };
  }

  private leastDistanceAt(x: number, y: number): number {
    let least = Infinity;
    for (const anchor of this.anchors) least = Math.min(least, distanceFrom(anchor, x, y));
    return least;
  }

  private distanceAt(x: number, y: number): Distance {
    const anchor = this.anchors.reduce((a, b) => (distanceFrom(b, x, y) < distanceFrom(a, x, y) ? b : a));
    const { center, direction, offset } = anchor;
    const value = distanceFrom(anchor, x, y);
    if (direction) return { value, gradient: direction, laplacian: 0, anchor };
    const inverse = 1 / (value + offset || Infinity);
    return {
      value,
      gradient: [(x - center[0]) * inverse, (y - center[1]) * inverse],
      laplacian: inverse,
      anchor,
    };
  }
}

function distanceFrom({ center, direction, offset }: Anchor, x: number, y: number): number {
  const dx = x - center[0],
    dy = y - center[1];
  return (direction ? dx * direction[0] + dy * direction[1] : Math.sqrt(dx * dx + dy * dy)) - offset;
}
