// Random outlines of bodies, sharp and blunt, with few or many nodes that are unevenly spaced. Each is about 1 long.
import { nacaWall } from 'trivortex';
import { seededRandom } from '../../build/numerics/random.js';

/** Draws from a seed: numbers evenly, or evenly in their logarithm, and entries of a list. */
export function dice(seed) {
  const random = seededRandom(seed);
  const between = (low, high) => low + (high - low) * random();
  return {
    between,
    scaled: (low, high) => low * (high / low) ** random(),
    chance: (probability) => random() < probability,
    oneOf: (list) => list[Math.floor(random() * list.length)],
  };
}

/** Rising parameters from 0 to 1, without the 1, whose spacing drifts along the way and jitters from node to node. */
function unevenSteps({ between, scaled }, fewest, most) {
  const count = Math.round(scaled(fewest, most));
  const [drift, jitter] = [between(-0.6, 0.6), between(0, 0.4)];
  return Array.from({ length: count }, (_, i) => {
    const t = (i && i + between(-jitter, jitter)) / count;
    return t + (drift * Math.sin(2 * Math.PI * t)) / (2 * Math.PI);
  });
}

const around = (draw, pointAt) => unevenSteps(draw, 40, 600).flatMap((t) => pointAt(2 * Math.PI * t));

/** A section from its half thickness and its camber at x from 0 to 1, with other nodes above than below. */
function section(draw, halfThickness, camber) {
  const face = (sign) =>
    unevenSteps(draw, 20, 200).flatMap((t) => {
      const x = (1 + sign * Math.cos(Math.PI * t)) / 2;
      return [x - 0.5, 4 * camber * x * (1 - x) + sign * halfThickness(x)];
    });
  return [...face(1), ...face(-1)];
}

export const OUTLINES = {
  'NACA section': ({ between, scaled, chance }) => {
    const thickness = String(Math.round(scaled(2, 24))).padStart(2, '0');
    const camber = chance(0.5) ? '00' : `${Math.round(between(1, 8))}${Math.round(between(3, 6))}`;
    return nacaWall({ digits: camber + thickness, nodes: Math.round(scaled(40, 800)) }).points;
  },
  'cusped section': (draw) => {
    const thickness = draw.scaled(0.03, 0.2);
    return section(draw, (x) => 1.54 * thickness * Math.sqrt(x) * (1 - x) ** 1.5, draw.between(0, 0.03));
  },
  lens: (draw) => {
    const thickness = draw.scaled(0.02, 0.4);
    return section(draw, (x) => 2 * thickness * x * (1 - x), draw.between(0, 0.1));
  },
  wedge: ({ between, scaled }) => {
    const half = scaled(0.03, 0.5);
    return [-0.5, 0, 0.5, -half, between(0.3, 0.5), half];
  },
  plate: ({ scaled }) => {
    const half = scaled(2e-4, 0.05);
    return [-0.5, -half, 0.5, -half, 0.5, half, -0.5, half];
  },
  polygon: ({ between }) => {
    const count = Math.round(between(4, 9));
    return Array.from({ length: count }).flatMap((_, i) => {
      const [angle, radius] = [(2 * Math.PI * (i + between(-0.25, 0.25))) / count, between(0.22, 0.5)];
      return [radius * Math.cos(angle), radius * Math.sin(angle)];
    });
  },
  ellipse: (draw) => {
    const half = draw.scaled(0.015, 0.5);
    return around(draw, (angle) => [Math.cos(angle) / 2, half * Math.sin(angle)]);
  },
  pebble: (draw) => {
    const waves = [2, 3, 4].map((order) => [order, draw.between(0, 0.4 / order), draw.between(0, 7)]);
    return around(draw, (angle) => {
      const radius = waves.reduce(
        (sum, [order, size, phase]) => sum + size * Math.cos(order * angle + phase),
        1,
      );
      return [0.4 * radius * Math.cos(angle), 0.4 * radius * Math.sin(angle)];
    });
  },
};

export function turned(points, angle, [x, y] = [0, 0], scale = 1) {
  const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)];
  return Array.from(points, (_, i) =>
    i & 1 ? y + sin * points[i - 1] + cos * points[i] : x + cos * points[i] - sin * points[i + 1],
  );
}

/** A no-slip body in a unit stream along x, mostly at a small incidence. Successive seeds go through the kinds. */
export function randomBody(seed) {
  const draw = dice(seed);
  const kind = Object.keys(OUTLINES)[seed % Object.keys(OUTLINES).length];
  const angle = draw.chance(0.7) ? draw.between(-0.4, 0.4) : draw.between(-Math.PI, Math.PI);
  const reynolds = Math.round(draw.scaled(20, 2000));
  const points = turned(OUTLINES[kind](draw), angle);
  return {
    name: `${kind} of ${points.length / 2} nodes at ${Math.round((angle * 180) / Math.PI)}°, Re = ${reynolds}`,
    options: {
      walls: [{ points, fluid: 'outside', noSlip: true }],
      freestream: [1, 0],
      viscosity: 1 / reynolds,
    },
  };
}
