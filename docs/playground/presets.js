// The flows on offer: each a scenario, with the region and the largest vorticity and speed to show, and the time between frames.
const SQUARE = { bounds: [-3.6, -3.6, 3.6, 3.6], range: 1, speed: 0.35, interval: 0.3 };
const SLOW = { ...SQUARE, interval: 0.6 };
const VISCOSITIES = [0, 0.001, 0.01];

const vortex = (center, peak, radius) => ({ type: 'polynomialVortex', power: 3, center, radius, peak });
const gaussian = (center, radius, peak) => ({ type: 'gaussian', center, radius, peak });

/** The command reads these formulas with a parser that the page does without. */
export const formulas = { 'tanh(y)': (x, y) => Math.tanh(y) };

const flows = {
  'Four Gaussians': {
    fields: [
      gaussian([-0.2, -1.1], 0.68, -0.45),
      gaussian([1.94, -0.76], 0.33, 0.5),
      gaussian([0.33, 1.12], 0.58, -0.96),
      gaussian([-1, 0.6], 0.25, 0.34),
    ],
  },
  'Kármán vortex street': {
    view: { bounds: [-2.5, -3.6, 10.5, 3.6], range: 3, speed: 1.6, interval: 0.12 },
    viscosities: [0.01, 0.005, 0.025],
    walls: [{ type: 'circle', radius: 0.5, noSlip: true, circulation: 0.5 }],
    freestream: [1, 0],
    accuracy: 0.04,
  },
  'A cylinder on a spring': {
    view: { bounds: [-2.5, -3.6, 10.5, 3.6], range: 3, speed: 1.6, interval: 0.12 },
    viscosities: [0.01, 0.005, 0.025],
    walls: [
      {
        type: 'circle',
        radius: 0.5,
        noSlip: true,
        mass: 2.5,
        free: { y: { stiffness: 4.94, velocity: 0.6 } },
      },
    ],
    freestream: [1, 0],
    accuracy: 0.04,
  },
  'A shear layer rolls up': {
    view: { bounds: [0, -9, 28, 9], range: 1, speed: 1.6, interval: 0.5 },
    viscosities: [0.002, 0, 0.01],
    fields: [{ type: 'shearLayer', amplitudes: [0.15, 0.6] }],
    period: [28],
    scalars: { dye: { initial: 'tanh(y)', diffusivity: 0.004 } },
    accuracy: 0.04,
  },
  'Two vortices merge': { fields: [vortex([-1, 0], 1, 1.3), vortex([1, 0], 1, 1.3)] },
  'Two sharp patches merge': {
    view: { ...SQUARE, speed: 0.7 },
    viscosities: [0],
    patches: [-1.1, 1.1].map((x) => ({ type: 'ellipse', a: 0.8, b: 0.8, center: [x, 0], nodes: 96 })),
  },
  "Kirchhoff's ellipse": {
    view: { ...SQUARE, speed: 0.7 },
    viscosities: [0],
    patches: [{ type: 'ellipse', a: 2, b: 1, nodes: 128 }],
  },
  'A dipole meets a cylinder': {
    view: SLOW,
    fields: [{ type: 'lambDipole', center: [-2.4, 0.1], radius: 0.8, speed: 0.072 }],
    walls: [{ type: 'circle', radius: 0.8, nodes: 128 }],
  },
  'Vortices in a disc': {
    fields: [vortex([1, 0.7], 1, 1), vortex([1, -0.9], -1, 1)],
    walls: [{ type: 'circle', radius: 3.3, fluid: 'inside', nodes: 128 }],
  },
  'A stream past a wing': {
    view: SLOW,
    fields: [vortex([-2.6, 0.1], 1, 0.6)],
    freestream: [0.08, 0],
    walls: [{ type: 'naca', digits: '2415', chord: 2.6, angle: -0.12, kutta: true, nodes: 128 }],
  },
  'Empty: place your own': { patches: [] },
};

export const presets = Object.fromEntries(
  Object.entries(flows).map(([title, { view = SQUARE, viscosities = VISCOSITIES, ...entries }]) => [
    title,
    { view, viscosities, entries },
  ]),
);

/** What the colours can show. The first is the default. */
export const quantitiesOf = (flow) => [
  ...Object.keys(presets[flow].entries.scalars ?? {}),
  'vorticity',
  'speed',
];

/** The values at the two ends of a quantity's colours. */
export function rangeOf(quantity, { range, speed }) {
  return { vorticity: [-range, range], speed: [0, speed], dye: [-2, 2] }[quantity];
}

/** What a click adds, in proportion to the view. */
export function vortexOf([x, y, sign], { bounds: [, minY, , maxY], range }) {
  return vortex([x, y], 1.5 * sign * range, Number(((maxY - minY) / 10).toFixed(2)));
}

/** A whole scenario, at a resolution that a phone can follow. */
export function scenarioOf({ flow, viscosity, quantity, mesh, vortices }) {
  const { view, entries } = presets[flow];
  const fields = [...(entries.fields ?? []), ...vortices.map((each) => vortexOf(each, view))];
  return {
    version: 1,
    title: flow,
    accuracy: 0.015,
    ...entries,
    ...(fields.length > 0 && { fields }),
    ...(viscosity > 0 && { viscosity }),
    remesh: { maxVertices: 12000 },
    tolerance: 1e-4,
    endTime: 40,
    output: { pictures: { bounds: view.bounds, quantity, range: rangeOf(quantity, view), mesh } },
  };
}
