export const HALF_WIDTH = 3.6;

export const vortexAt = (center, peak, radius = 0.6) => ({
  type: 'polynomialVortex',
  power: 3,
  center,
  radius,
  peak,
});
const gaussian = (center, radius, peak) => ({ type: 'gaussian', center, radius, peak });

export const presets = {
  'Four Gaussians': {
    fields: [
      gaussian([-0.2, -1.1], 0.68, -0.45),
      gaussian([1.94, -0.76], 0.33, 0.5),
      gaussian([0.33, 1.12], 0.58, -0.96),
      gaussian([-1, 0.6], 0.25, 0.34),
    ],
  },
  'Two vortices merge': { fields: [vortexAt([-1, 0], 1, 1.3), vortexAt([1, 0], 1, 1.3)] },
  'Two sharp patches merge': {
    patches: [-1.1, 1.1].map((x) => ({ type: 'ellipse', a: 0.8, b: 0.8, center: [x, 0], nodes: 96 })),
    contours: { tolerance: 1e-3 },
  },
  "Kirchhoff's ellipse": {
    patches: [{ type: 'ellipse', a: 2, b: 1, nodes: 128 }],
    contours: { tolerance: 1e-3 },
  },
  'A dipole meets a cylinder': {
    fields: [{ type: 'lambDipole', center: [-2.4, 0.1], radius: 0.8, speed: 0.072 }],
    walls: [{ type: 'circle', radius: 0.8, nodes: 128 }],
  },
  'Vortices in a disc': {
    fields: [vortexAt([1, 0.7], 1, 1), vortexAt([1, -0.9], -1, 1)],
    walls: [{ type: 'circle', radius: 3.3, fluid: 'inside', nodes: 128 }],
  },
  'A stream past a wing': {
    fields: [vortexAt([-2.6, 0.1], 1)],
    freestream: [0.08, 0],
    walls: [{ type: 'naca', digits: '2415', chord: 2.6, angle: -0.12, circulation: -0.11, nodes: 128 }],
  },
  'Empty: place your own': {},
};

/** A whole scenario, at a resolution that a phone can follow. */
export function scenarioOf(title, added, viscosity) {
  const { fields = [], ...rest } = presets[title];
  const all = [...fields, ...added];
  const smooth = {
    fields: all,
    accuracy: 0.015,
    remesh: { maxVertices: 12000 },
  };
  const bounds = [-HALF_WIDTH, -HALF_WIDTH, HALF_WIDTH, HALF_WIDTH];
  return {
    version: 1,
    title,
    ...(all.length > 0 && smooth),
    ...rest,
    ...(viscosity > 0 && { viscosity }),
    tolerance: 1e-4,
    endTime: 40,
    output: { pictures: { bounds } },
  };
}
