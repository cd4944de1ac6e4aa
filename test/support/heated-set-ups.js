// Seeded random set-ups with buoyancy, heated walls, and walls in a period. They are built as those of set-ups.js are.
import { dice, OUTLINES, turned } from './outlines.js';
import { clearanceOf, mobilityOf, randomSetUp } from './set-ups.js';

const PERIOD = 3;

function spanningWall({ between, chance, oneOf }, fluid, noSlip) {
  const kind = oneOf(['flat', 'flat', 'wavy', 'stepped']);
  const [y, height, phase] = [fluid === 'above' ? -1 : 1, between(0.03, 0.15), between(0, 2 * Math.PI)];
  const paths = {
    flat: [0, 0, 1, 0],
    wavy: Array.from({ length: 97 }, (_, i) => [i / 96, Math.sin(phase + (Math.PI * i) / 48)]).flat(),
    stepped: [0, 0, 0.3, 0, 0.3, 1, 0.6, 1, 0.7, 0, 1, 0],
  };
  return {
    kind,
    fluid,
    noSlip,
    points: paths[kind].map((value, i) => (i & 1 ? y + height * value : PERIOD * (value - 0.5))),
    speed: noSlip && kind === 'flat' && chance(0.3) ? between(-1, 1) : undefined,
  };
}

/** A channel, a floor or a cascade. Any body comes first, and may cross the cell's edge. */
function periodicSetUp(seed, draw) {
  const { between, scaled, chance, oneOf } = draw;
  const domain = oneOf(['channel', 'channel', 'floor', 'cascade']);
  const noSlip = chance(0.6);
  const kind = oneOf(Object.keys(OUTLINES));
  const body = {
    kind,
    points: turned(OUTLINES[kind](draw), between(-0.4, 0.4), [0, 0], 0.7),
    fluid: 'outside',
    noSlip,
  };
  const bodies = domain === 'cascade' || chance(0.4) ? [body] : [];
  const sides = { channel: ['above', 'below'], floor: ['above'], cascade: [] }[domain];
  const walls = [...bodies, ...sides.map((fluid) => spanningWall(draw, fluid, noSlip && chance(0.8)))];
  const place = (clearance) => {
    for (;;) {
      const point = [between(-1.5, 1.5), between(-1.1, 1.1)];
      if (clearanceOf(walls, ...point, [PERIOD]) > clearance) return point;
    }
  };
  const vortex = () => {
    const radius = between(0.08, 0.15);
    return { center: place(2.5 * radius), radius, speed: between(0.4, 1) * oneOf([-1, 1]) };
  };
  const isPushed = domain === 'channel' && chance(0.5);
  const sticks = walls.some((wall) => wall.noSlip);
  const mobility = mobilityOf(seed, bodies);
  return {
    seed,
    domain,
    walls,
    period: [PERIOD],
    freestream: isPushed ? undefined : turned([1, 0], domain === 'cascade' ? between(-Math.PI, Math.PI) : 0),
    pressureGradient: isPushed ? between(-3, 3) : undefined,
    viscosity: sticks ? 1 / scaled(20, 200) : chance(0.5) ? 1 / scaled(100, 10_000) : 0,
    first: bodies.length === 0 || chance(0.3) ? [vortex()] : [],
    added: chance(0.2) ? [vortex()] : [],
    scalar: chance(0.5) && {
      center: place(0.3).map((value, k) => (k ? value : value / 4)),
      width: between(0.15, 0.25),
      heading: 0,
      diffusivity: 0,
    },
    mobility,
    drag: chance(0.2) ? between(0.1, 1) : 0,
    accuracy: 0.01,
    time: between(1, 2) * (sticks ? 0.2 : 0.35),
    probes: Array.from({ length: 60 }, () => place(0.02)).flat(),
  };
}

export function heatedSetUp(seed) {
  const draw = dice(seed + 3e6);
  const { between, scaled, chance } = draw;
  const isPeriodic = chance(0.6);
  const setUp = isPeriodic ? periodicSetUp(seed, draw) : randomSetUp(seed);
  if (isPeriodic && !setUp.scalar) return setUp;
  const walls = setUp.walls.map((wall) => {
    const from = wall.fluid === 'outside' && chance(0.3) ? 0 : undefined;
    return chance(0.5) ? { ...wall, fixed: { value: between(-1, 1), from } } : wall;
  });
  const isHeated = walls.some(({ fixed }) => fixed);
  const { center = [0.5, 0.5], width = 0.3 } = setUp.scalar || {};
  // Along an open strip a force would speed a whole layer up without end.
  const heading = setUp.period && setUp.domain !== 'channel' ? Math.PI / 2 : between(-Math.PI, Math.PI);
  const scalar = {
    center,
    width,
    heading: 0,
    diffusivity: isHeated || chance(0.5) ? scaled(3e-3, 3e-2) : 0,
    buoyancy: !isHeated || chance(0.7) ? turned([between(1, 5), 0], heading) : undefined,
  };
  // Without viscosity, the vorticity that a buoyancy makes on a wall forms layers that no mesh resolves.
  const viscosity = setUp.viscosity || (walls.length > 0 && scalar.buoyancy ? 1 / scaled(100, 2000) : 0);
  return {
    ...setUp,
    walls,
    scalar,
    viscosity,
    accuracy: walls.length > 0 ? 0.01 : Math.max(3e-3, setUp.accuracy),
    time: Math.min(setUp.time, 1),
  };
}
