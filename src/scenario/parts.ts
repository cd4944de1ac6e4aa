// The schemas of what a scenario's lists hold. Each description becomes a line of the manual's reference.
import { z } from 'zod';

export const number = z.number();
export const positive = z.number().positive();
export const count = z.int().positive();
export const vector = z.tuple([number, number]);
export const points = z.array(vector);
export const bounds = z.tuple([number, number, number, number]);
export const formula = z.string().max(2000);

/** An entry that may be left out. */
export function optional<Schema extends z.ZodType>(
  schema: Schema,
  description: string,
): z.ZodOptional<Schema> {
  return schema.optional().describe(description);
}

function kind<const Name extends string, Shape extends z.ZodRawShape>(
  type: Name,
  description: string,
  shape: Shape,
): z.ZodObject<{ type: z.ZodLiteral<Name> } & Shape, z.core.$strict> {
  return z.strictObject({ type: z.literal(type), ...shape }).describe(description);
}

const center = optional(
  vector,
  'Where its centre is placed, or the origin of a formula or a file. Default [0, 0].',
);
const placement = {
  center,
  angle: optional(number, 'Its counter-clockwise rotation, in radians. Default 0.'),
};
const radius = optional(positive, 'The radius. Default 1.');
const seed = optional(
  z.int().nonnegative(),
  'The seed of the random numbers. The same seed gives the same result. Default 1.',
);
const vortex = {
  center,
  radius: optional(positive, "The vortex's radius, which is the unit of r in its formula. Default 1."),
  peak: optional(number, 'The vorticity at the centre. Default 1.'),
};
const uniformVorticity = optional(number, 'The uniform vorticity inside. Default 1.');
const ellipse = {
  a: positive.describe('The semi-axis along x, before rotation.'),
  b: positive.describe('The semi-axis along y, before rotation.'),
  vorticity: uniformVorticity,
  ...placement,
};
const shear = {
  speed: optional(number, 'The velocity far above the layer. Default 1.'),
  wavelength: optional(
    positive,
    'The length along x after which the field repeats. Default: the period along x.',
  ),
};

export const field = z.discriminatedUnion('type', [
  kind('gaussian', 'ω = exp(−r²).', {
    ...vortex,
    circulation: optional(number, 'The total circulation, π·radius²·peak. Give it in place of peak.'),
  }),
  kind('lambOseen', "A Gaussian whose exact solution spreads with the scenario's viscosity.", vortex),
  kind('perlman', 'ω = (1 − r²)⁷ inside r = 1.', vortex),
  kind('rankine', 'Uniform vorticity inside r = 1.', vortex),
  kind('signChangingVortex', 'ω = (1 − r)²(1 − 2r)(1 + 4r) inside r = 1.', vortex),
  kind('polynomialVortex', 'ω = (1 − r²)ᵏ inside r = 1.', {
    power: positive.describe('The exponent k.'),
    ...vortex,
  }),
  kind('kirchhoff', "Kirchhoff's ellipse of uniform vorticity, on the mesh.", ellipse),
  kind('lambDipole', 'The Lamb–Chaplygin dipole, which travels along x before rotation.', {
    radius,
    speed: optional(number, 'The speed at which it travels, along x before rotation. Default 1.'),
    ...placement,
  }),
  kind('modon', "The Larichev–Reznik dipole, for the scenario's beta and deformationRadius.", {
    radius,
    speed: optional(number, 'The speed at which it travels, along x before rotation. Default 1.'),
    ...placement,
  }),
  kind('shearLayer', 'The layer u = speed·tanh(y/δ). It needs a period.', {
    thickness: optional(positive, 'The thickness δ. Default 1.'),
    centerY: optional(number, "The y of the layer's middle. Default 0."),
    amplitudes: optional(
      z.array(number),
      'The amplitudes a₁, a₂, … of the waves aₙ·sin(2πnx/wavelength) that displace the layer.',
    ),
    ...shear,
  }),
  kind('stuartVortices', "Stuart's steady row of vortices. It needs a period.", {
    concentration: optional(
      number,
      'How concentrated the vortices are, from 0 for the tanh layer up to 0.999 for nearly point vortices. Default 0.25.',
    ),
    ...shear,
  }),
  kind('randomVorticity', "Fourier modes with random phases, on the scenario's period.", {
    spectrum: formula.describe(
      'The energy spectrum E as a formula in the wavenumber k, such as "k^4 * exp(-2 * (k/6)^2)".',
    ),
    maxWavenumber: optional(
      positive,
      'The highest wavenumber of the modes. By default, those left out hold a ten-millionth of the enstrophy.',
    ),
    energy: optional(positive, 'The mean kinetic energy to which the field is scaled.'),
    seed,
  }),
  kind('formula', 'Any vorticity. It is scaled, rotated and then moved.', {
    vorticity: formula.describe('The vorticity as a formula, such as "exp(-r^2) * cos(3 * atan2(y, x))".'),
    bounds: bounds.describe('The rectangle outside which the vorticity is zero.'),
    features: optional(
      z.array(z.strictObject({ center: vector, radius: positive })),
      'Small vortices that the mesh must find.',
    ),
    scale: optional(positive, 'The factor by which lengths are multiplied. Default 1.'),
    strength: optional(number, 'The factor by which the vorticity is multiplied. Default 1.'),
    ...placement,
  }),
]);

const path = z.string().describe('The path of the file, relative to the scenario file.');
const decimal = optional(z.enum(['.', ',']), 'The decimal mark, where it is ambiguous.');
const fence = z
  .boolean()
  .default(true)
  .describe('Whether to add a fence of vertices where the field does not fall to zero at the edge.');
const ownVorticity = optional(z.array(number), 'The vorticity at each point, in place of fields.');

export const mesh = z.discriminatedUnion('type', [
  kind(
    'adaptive',
    'A mesh that is refined to fit the field, by newest-node bisection. This is the default type.',
    {
      tolerance: positive.describe(
        'The interpolation error at which a triangle is halved, relative to the peak vorticity.',
      ),
      maxLevel: optional(
        z.int().nonnegative(),
        'The most times that a triangle may be halved. Default ⌈4 − log₂ tolerance⌉.',
      ),
      spacing: optional(
        positive,
        'The spacing of the coarse grid. Default: a fifth of the longer side of the meshed region.',
      ),
    },
  ),
  kind('uniform', 'A square lattice.', {
    spacing: positive.describe('The distance between neighbouring vertices.'),
    where: optional(formula, 'A condition, such as "r <= 1.2". Only the vertices that meet it are kept.'),
  }),
  kind('random', 'Random vertices.', { count: count.describe('The number of vertices.'), seed }),
  kind('points', 'Your own vertices.', {
    points: points.describe('The vertices.'),
    vorticity: ownVorticity,
    triangles: optional(
      z.array(z.tuple([z.int(), z.int(), z.int()])),
      'The three vertex indices of each triangle, counted from 0. Default: the Delaunay triangulation.',
    ),
    fence,
  }),
  kind('file', "A table, a PIV program's export, or a Tecplot, Triangle, Gmsh or VTU file.", {
    path,
    vorticity: optional(
      z.string(),
      'The column or array that holds the vorticity. If there are fields, they give the vorticity instead.',
    ),
    velocity: optional(
      z.union([z.string(), z.tuple([z.string(), z.string()])]),
      'The columns u and v, or one vector, whose curl is to be the vorticity.',
    ),
    valid: optional(
      z.union([z.string(), z.literal(false)]),
      'The column that is positive at the valid points, or false to ignore any.',
    ),
    zone: optional(
      z.union([count, z.string()]),
      'The zone to read from a Tecplot file, by its number from 1 or its title.',
    ),
    holes: optional(z.boolean(), 'Whether masked points and the gaps in a grid are holes. Default true.'),
    units: optional(
      z.string(),
      'The units of length and time to convert the file to, as a speed such as "m/s". Default: no conversion.',
    ),
    decimal,
    fence,
  }),
]);

const corners = points.describe('The corners in order, either way round.');

export const patch = z.discriminatedUnion('type', [
  kind('ellipse', 'An ellipse or a disc.', {
    ...ellipse,
    nodes: optional(count, 'The number of nodes on the contour. Default 384.'),
  }),
  kind('polygon', 'A simple polygon.', { points: corners, vorticity: uniformVorticity }),
]);

/** A number, or a formula in t. */
export const inTime = z.union([number, formula]);
const spring = z.strictObject({
  stiffness: optional(number.nonnegative(), 'The restoring load per unit of displacement. Default 0.'),
  damping: optional(number.nonnegative(), 'The resisting load per unit of velocity. Default 0.'),
  rest: optional(number, 'The displacement at which the spring is slack. Default 0.'),
  velocity: optional(number, 'The velocity at time 0. Default 0.'),
});
const degreesOf = <Schema extends z.ZodType>(
  schema: Schema,
): z.ZodObject<Record<'x' | 'y' | 'angle', z.ZodOptional<Schema>>, z.core.$strict> =>
  z.strictObject({
    x: optional(schema, "The pivot's displacement along x."),
    y: optional(schema, "The pivot's displacement along y."),
    angle: optional(schema, 'The counter-clockwise rotation about the pivot, in radians.'),
  });
const ofPlace = z.union([number, formula]);
const fixedValue = z.union([
  number,
  formula,
  z.strictObject({
    value: ofPlace.describe('The fixed value: a number, or a formula in x and y.'),
    where: formula.describe(
      'The part of the wall that has this value, such as "x < 0". Nothing passes through the rest.',
    ),
  }),
]);
const behavior = {
  fluid: z
    .enum(['inside', 'outside'])
    .default('outside')
    .describe('Where the fluid is: outside a body, or inside a container.'),
  circulation: optional(
    number,
    "The circulation at the start: counter-clockwise round a body, or along a channel's upper wall. Default 0.",
  ),
  noSlip: optional(z.boolean(), 'Whether the fluid sticks to the wall. It needs viscosity.'),
  speed: optional(
    ofPlace,
    'The speed at which a no-slip wall slides along itself: counter-clockwise, or toward +x if it spans the period. It is a number, or a formula such as "y > 0.999 ? -1 : 0".',
  ),
  speedInTime: optional(
    formula,
    'A sliding speed that changes in time, in place of speed: a formula in t, x and y, such as "sin(2 * t)".',
  ),
  kutta: optional(
    z.boolean(),
    'Whether a slip body starts with the circulation that makes the flow leave its sharpest corner smoothly.',
  ),
  scalars: optional(
    z.record(z.string(), fixedValue),
    'The values at which the wall holds scalars, by their names. Each is a number, a formula in x and y, or one of those on a part of the wall.',
  ),
  pivot: optional(vector, 'The point about which the wall turns. Default: the centroid.'),
  motion: optional(
    degreesOf(inTime),
    'The prescribed displacement and rotation of the wall from where it is given. Each is a number or a formula in t.',
  ),
  free: optional(
    degreesOf(spring),
    'The degrees of freedom that respond to the loads, each with its spring. A spring of {} leaves its degree unrestrained.',
  ),
  density: optional(number.nonnegative(), "The density of a free body, relative to the fluid's. Default 1."),
  mass: optional(number.nonnegative(), 'The mass of a free body, in place of density × area.'),
  inertia: optional(
    number.nonnegative(),
    'The moment of inertia about the pivot. Default: that of the mass, spread evenly.',
  ),
};
const anySide = z
  .enum(['inside', 'outside', 'above', 'below'])
  .default('outside')
  .describe(
    'Where the fluid is: outside a body, inside a container, or above or below a wall that spans the period.',
  );
const { noSlip, speed, speedInTime, scalars, circulation } = behavior;
const shaped = {
  angle: placement.angle,
  ...behavior,
  nodes: optional(count, 'The approximate number of nodes. Default 256.'),
};

export const wall = z.discriminatedUnion('type', [
  kind('circle', 'A cylinder or a disc.', { radius, center, ...shaped }),
  kind('ellipse', 'An elliptic body or container.', {
    semiAxes: z.tuple([positive, positive]).describe('The semi-axes along x and y, before rotation.'),
    center,
    ...shaped,
  }),
  kind('plate', 'A flat plate with round ends, along x before rotation.', {
    chord: optional(positive, 'The length from end to end. Default 1.'),
    thickness: positive.describe('The thickness, which must be less than the chord.'),
    center,
    ...shaped,
  }),
  kind('rectangle', 'A rectangular body or a box.', { bounds: bounds.describe('The rectangle.'), ...shaped }),
  kind('naca', 'A NACA section, placed by the middle of its chord, with its nose toward −x.', {
    digits: z.string().describe('The four digits of the section, such as "2412".'),
    chord: optional(positive, 'The length from nose to tail. Default 1.'),
    center,
    ...shaped,
  }),
  kind('flat', 'A flat wall that spans the period along x.', {
    y: number.describe('The y at which the wall lies.'),
    fluid: z.enum(['above', 'below']).describe('The side on which the fluid is.'),
    circulation,
    noSlip,
    speed,
    speedInTime,
    scalars,
  }),
  kind('polygon', 'A simple polygon, or a path from a point to its image in the next period.', {
    points: corners,
    ...behavior,
    fluid: anySide,
  }),
  kind('file', "A Selig or Lednicer section, or a table of a polygon's corners.", {
    path,
    scale: optional(positive, 'The factor by which lengths are multiplied. Default 1.'),
    decimal,
    ...placement,
    ...behavior,
    fluid: anySide,
  }),
]);

const delta = positive.describe('The smoothing length δ.');
const blobKernel = z.discriminatedUnion('type', [
  kind('bealeMajda', "Beale & Majda's kernels.", {
    order: z.literal([2, 4, 6, 8]).describe('The order of accuracy in δ.'),
    delta,
    form: optional(z.enum(['gaussian', 'two-scale', 'tanh']), 'The form of the kernel. Default gaussian.'),
  }),
  kind('nordmark', "Nordmark's kernel of order 8.", { delta }),
  kind('hald', "Hald's kernel of infinite order.", { delta }),
  kind('besselKernel', "Nordmark's kernels of infinite order.", {
    index: z.literal([2, 3, 4]).describe('The order of the Bessel functions.'),
    delta,
  }),
  kind('krasny', "Krasny's kernel, r²/(r² + δ²).", { delta }),
  kind('pointVortex', 'No smoothing.', {}),
]);
const wing = { count: optional(count, 'The number of points. Default 201.') };
const sheet = z.discriminatedUnion('type', [
  kind('ellipticWing', 'The wake of an elliptically loaded wing.', wing),
  kind('fuselageFlap', 'The wake of a wing with fuselage and flaps.', wing),
  kind('points', 'Your own curve.', {
    points: points.describe('The points, in order along the curve.'),
    circulation: z
      .array(number)
      .describe(
        'The circulation from the start up to each point. A closed sheet has one more value, for the whole round.',
      ),
    closed: optional(z.boolean(), 'Whether the last point joins the first. Default false.'),
  }),
]);
const spacing = positive.describe('The spacing of the lattice.');

export const method = z.discriminatedUnion('type', [
  kind('triangles', 'The triangulated method.', {}),
  kind('blobs', 'Vortex blobs or point vortices.', {
    spacing,
    staggered: optional(
      z.boolean(),
      'Whether the middle of the field lies between four blobs. Default false.',
    ),
    points: optional(points, 'The positions of your own blobs, in place of fields.'),
    circulations: optional(z.array(number), 'The circulation of each blob in points.'),
    kernel: optional(
      blobKernel,
      'The smoothing kernel. Default: bealeMajda of order 4, with δ twice the spacing.',
    ),
    rezone: optional(
      z.strictObject({
        every: optional(count, 'The number of steps between rezonings.'),
        growth: optional(
          positive,
          'The blobs are rezoned when their error in their own vorticity has grown by this factor.',
        ),
        version: optional(
          z.literal([1, 2]),
          'The version of rezoning. Version 2 takes the new values from a finer lattice. Default 1.',
        ),
        threshold: optional(
          number,
          'Blobs weaker than this fraction of the largest are dropped. Default 1e-6.',
        ),
      }),
      'When the blobs go back on their lattice. Default: never.',
    ),
  }),
  kind('desingularized', 'Point vortices with the singularity subtracted.', {
    spacing,
    support: optional(points, "A polygon round the vorticity. Default: the field's bounds."),
  }),
  kind('quadrature', "Strain's locally corrected quadrature.", {
    count: optional(count, 'The number of points, which lie on an adaptive random grid.'),
    points: optional(points, 'Your own points, in place of count.'),
    vorticity: ownVorticity,
    orders: optional(
      z.tuple([count, count]),
      'The orders of the smooth rule and of the corrections. Default [2, 2].',
    ),
    radius: optional(number, 'The width of the corrected region, in cells. Default 1.'),
  }),
  kind('sheets', "Vortex sheets with Krasny's kernel.", {
    sheets: z.array(sheet).describe('The sheets, which move together in one flow.'),
    delta,
    gap: optional(
      positive,
      'A point is inserted where neighbours are farther apart than this. Default 0.4·δ.',
    ),
  }),
]);
