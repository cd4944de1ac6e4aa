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

const center = optional(vector, 'Default [0, 0].');
const placement = { center, angle: optional(number, 'Counter-clockwise, in radians. Default 0.') };
const radius = optional(positive, 'Default 1.');
const seed = optional(z.int().nonnegative(), 'The same seed gives the same result. Default 1.');
const vortex = {
  center,
  radius: optional(positive, 'The unit of r. Default 1.'),
  peak: optional(number, 'The vorticity at the centre. Default 1.'),
};
const uniformVorticity = optional(number, 'Default 1.');
const ellipse = {
  a: positive.describe('The semi-axis along x, before rotation.'),
  b: positive.describe('The other semi-axis.'),
  vorticity: uniformVorticity,
  ...placement,
};
const shear = {
  speed: optional(number, 'The velocity far above. Default 1.'),
  wavelength: optional(positive, 'Default: the period along x.'),
};

export const field = z.discriminatedUnion('type', [
  kind('gaussian', 'ω = exp(−r²).', { ...vortex, circulation: optional(number, 'In place of peak.') }),
  kind('lambOseen', "A Gaussian whose exact solution spreads with the scenario's viscosity.", vortex),
  kind('perlman', 'ω = (1 − r²)⁷ inside r = 1.', vortex),
  kind('rankine', 'Uniform inside r = 1.', vortex),
  kind('signChangingVortex', 'ω = (1 − r)²(1 − 2r)(1 + 4r) inside r = 1.', vortex),
  kind('polynomialVortex', 'ω = (1 − r²)ᵏ inside r = 1.', { power: positive.describe('k.'), ...vortex }),
  kind('kirchhoff', "Kirchhoff's ellipse of uniform vorticity, on the mesh.", ellipse),
  kind('lambDipole', 'The Lamb–Chaplygin dipole, which travels along x before rotation.', {
    radius,
    speed: optional(number, 'Default 1.'),
    ...placement,
  }),
  kind('modon', "The Larichev–Reznik dipole, for the scenario's beta and deformationRadius.", {
    radius,
    speed: optional(number, 'Along x before rotation. Default 1.'),
    ...placement,
  }),
  kind('shearLayer', 'The layer u = speed·tanh(y/δ). It needs a period.', {
    thickness: optional(positive, 'δ. Default 1.'),
    centerY: optional(number, "The y of the layer's middle. Default 0."),
    amplitudes: optional(z.array(number), 'Of the sines that displace it, from the longest on.'),
    ...shear,
  }),
  kind('stuartVortices', "Stuart's steady row of vortices. It needs a period.", {
    concentration: optional(number, 'From 0 for the tanh layer up to 0.999. Default 0.25.'),
    ...shear,
  }),
  kind('randomVorticity', "Fourier modes with random phases, on the scenario's period.", {
    spectrum: formula.describe('E as a formula in k, such as "k^4 * exp(-2 * (k/6)^2)".'),
    maxWavenumber: optional(positive, 'Default: where a ten-millionth of the enstrophy is left.'),
    energy: optional(positive, 'Scales the field to this mean kinetic energy.'),
    seed,
  }),
  kind('formula', 'Any vorticity. It is scaled, rotated and then moved.', {
    vorticity: formula.describe('Such as "exp(-r^2) * cos(3 * atan2(y, x))".'),
    bounds: bounds.describe('It is zero outside these.'),
    features: optional(
      z.array(z.strictObject({ center: vector, radius: positive })),
      'Small vortices that the mesh must find.',
    ),
    scale: optional(positive, 'Multiplies lengths. Default 1.'),
    strength: optional(number, 'Multiplies the vorticity. Default 1.'),
    ...placement,
  }),
]);

const path = z.string().describe('Relative to the scenario file.');
const decimal = optional(z.enum(['.', ',']), 'The decimal mark, where it is ambiguous.');
const fence = z
  .boolean()
  .default(true)
  .describe('Whether to add a fence of vertices where the field does not fall to zero at the edge.');
const ownVorticity = optional(z.array(number), 'One value a point, in place of fields.');

export const mesh = z.discriminatedUnion('type', [
  kind('adaptive', 'By newest-node bisection. A mesh without a type is this one.', {
    tolerance: positive.describe(
      'The interpolation error at which a triangle is halved, over the peak vorticity.',
    ),
    maxLevel: optional(z.int().nonnegative(), 'The most halvings. Default ⌈4 − log₂ tolerance⌉.'),
    spacing: optional(positive, 'Of the coarse grid. Default: a fifth of the longer side.'),
  }),
  kind('uniform', 'A square lattice.', {
    spacing: positive.describe('Between neighbouring vertices.'),
    where: optional(formula, 'Keeps the vertices at which this holds, such as "r <= 1.2".'),
  }),
  kind('random', 'Random vertices.', { count: count.describe('Of vertices.'), seed }),
  kind('points', 'Your own vertices.', {
    points: points.describe('The vertices.'),
    vorticity: ownVorticity,
    triangles: optional(z.array(z.tuple([z.int(), z.int(), z.int()])), 'Indices from 0. Default: Delaunay.'),
    fence,
  }),
  kind('file', "A table, a PIV program's export, or a Tecplot, Triangle, Gmsh or VTU file.", {
    path,
    vorticity: optional(
      z.string(),
      'The column or array to read. If there are fields, they give the vorticity instead.',
    ),
    velocity: optional(
      z.union([z.string(), z.tuple([z.string(), z.string()])]),
      'The columns u and v, or one vector, whose curl is to be the vorticity.',
    ),
    valid: optional(
      z.union([z.string(), z.literal(false)]),
      'The column that is positive at the valid points, or false to ignore any.',
    ),
    zone: optional(z.union([count, z.string()]), 'Of a Tecplot file: its number from 1, or its title.'),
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
  kind('ellipse', 'An ellipse or a disc.', { ...ellipse, nodes: optional(count, 'Default 384.') }),
  kind('polygon', 'A simple polygon.', { points: corners, vorticity: uniformVorticity }),
]);

/** A number, or a formula in t. */
export const inTime = z.union([number, formula]);
const spring = z.strictObject({
  stiffness: optional(number.nonnegative(), 'Default 0.'),
  damping: optional(number.nonnegative(), 'Default 0.'),
  rest: optional(number, 'The displacement at which it is slack. Default 0.'),
  velocity: optional(number, 'At time 0. Default 0.'),
});
const degreesOf = <Schema extends z.ZodType>(
  schema: Schema,
): z.ZodObject<Record<'x' | 'y' | 'angle', z.ZodOptional<Schema>>, z.core.$strict> =>
  z.strictObject({
    x: optional(schema, "The pivot's displacement along x."),
    y: optional(schema, 'Likewise along y.'),
    angle: optional(schema, 'Counter-clockwise about the pivot, in radians.'),
  });
const ofPlace = z.union([number, formula]);
const fixedValue = z.union([
  number,
  formula,
  z.strictObject({
    value: ofPlace.describe('A number, or a formula in x and y.'),
    where: formula.describe(
      'The part of the wall that has it, such as "x < 0". Nothing passes through the rest.',
    ),
  }),
]);
const behavior = {
  fluid: z.enum(['inside', 'outside']).default('outside').describe('Outside a body, or inside a container.'),
  circulation: optional(
    number,
    "At the start: counter-clockwise round a body, or along a channel's upper wall. Default 0.",
  ),
  noSlip: optional(z.boolean(), 'Whether the fluid sticks to the wall. It needs viscosity.'),
  speed: optional(
    ofPlace,
    'Of a no-slip wall along itself, counter-clockwise or along a period toward +x: a number, or a formula such as "y > 0.999 ? -1 : 0".',
  ),
  speedInTime: optional(
    formula,
    'In place of speed, one that changes: a formula in t, x and y, such as "sin(2 * t)".',
  ),
  kutta: optional(z.boolean(), 'Whether a slip body takes the circulation that clears its sharpest corner.'),
  scalars: optional(
    z.record(z.string(), fixedValue),
    "Fixed values, by the scalars' names: each a number, a formula in x and y, or one of those on a part of the wall.",
  ),
  pivot: optional(vector, 'The point about which it turns. Default: the centroid.'),
  motion: optional(
    degreesOf(inTime),
    'Its pose, from where it is given. Each degree is a number or a formula in t.',
  ),
  free: optional(
    degreesOf(spring),
    'The degrees that follow the loads, each with its spring. {} is unrestrained.',
  ),
  density: optional(number.nonnegative(), "A free body's, over the fluid's. Default 1."),
  mass: optional(number.nonnegative(), 'In place of density × area.'),
  inertia: optional(number.nonnegative(), 'About the pivot. Default: that of the mass, spread evenly.'),
};
const anySide = z
  .enum(['inside', 'outside', 'above', 'below'])
  .default('outside')
  .describe('Outside a body, inside a container, or above or below a wall that spans the period.');
const { noSlip, speed, speedInTime, scalars, circulation } = behavior;
const shaped = {
  angle: placement.angle,
  ...behavior,
  nodes: optional(count, 'About this many. Default 256.'),
};

export const wall = z.discriminatedUnion('type', [
  kind('circle', 'A cylinder or a disc.', { radius, center, ...shaped }),
  kind('ellipse', 'An elliptic body or container.', {
    semiAxes: z.tuple([positive, positive]).describe('Along x and y, before rotation.'),
    center,
    ...shaped,
  }),
  kind('plate', 'A flat plate with round ends, along x before rotation.', {
    chord: optional(positive, 'From end to end. Default 1.'),
    thickness: positive.describe('Less than the chord.'),
    center,
    ...shaped,
  }),
  kind('rectangle', 'A rectangular body or a box.', { bounds: bounds.describe('The rectangle.'), ...shaped }),
  kind('naca', 'A NACA section, placed by the middle of its chord, with its nose toward −x.', {
    digits: z.string().describe('Four, such as "2412".'),
    chord: optional(positive, 'Default 1.'),
    center,
    ...shaped,
  }),
  kind('flat', 'A flat wall that spans the period along x.', {
    y: number.describe('Its height.'),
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
    scale: optional(positive, 'Multiplies lengths. Default 1.'),
    decimal,
    ...placement,
    ...behavior,
    fluid: anySide,
  }),
]);

const delta = positive.describe('The smoothing length δ.');
const blobKernel = z.discriminatedUnion('type', [
  kind('bealeMajda', "Beale & Majda's kernels.", {
    order: z.literal([2, 4, 6, 8]).describe('In δ.'),
    delta,
    form: optional(z.enum(['gaussian', 'two-scale', 'tanh']), 'Default gaussian.'),
  }),
  kind('nordmark', "Nordmark's kernel of order 8.", { delta }),
  kind('hald', "Hald's kernel of infinite order.", { delta }),
  kind('besselKernel', "Nordmark's kernels of infinite order.", {
    index: z.literal([2, 3, 4]).describe('Of the Bessel functions.'),
    delta,
  }),
  kind('krasny', "Krasny's kernel, r²/(r² + δ²).", { delta }),
  kind('pointVortex', 'No smoothing.', {}),
]);
const wing = { count: optional(count, 'Of points. Default 201.') };
const sheet = z.discriminatedUnion('type', [
  kind('ellipticWing', 'The wake of an elliptically loaded wing.', wing),
  kind('fuselageFlap', 'The wake of a wing with fuselage and flaps.', wing),
  kind('points', 'Your own curve.', {
    points: points.describe('In order along it.'),
    circulation: z.array(number).describe('From the start up to each point. A closed sheet has one more.'),
    closed: optional(z.boolean(), 'Whether the last point joins the first. Default false.'),
  }),
]);
const spacing = positive.describe('Of the lattice.');

export const method = z.discriminatedUnion('type', [
  kind('triangles', 'The triangulated method.', {}),
  kind('blobs', 'Vortex blobs or point vortices.', {
    spacing,
    staggered: optional(
      z.boolean(),
      'Whether the middle of the field lies between four blobs. Default false.',
    ),
    points: optional(points, 'Your own blobs, in place of fields.'),
    circulations: optional(z.array(number), 'One for each of those.'),
    kernel: optional(blobKernel, 'Default: bealeMajda of order 4, with δ twice the spacing.'),
    rezone: optional(
      z.strictObject({
        every: optional(count, 'After this many steps.'),
        growth: optional(positive, "When the blobs' error in their own vorticity has grown by this factor."),
        version: optional(z.literal([1, 2]), '2 takes the new values from a finer lattice. Default 1.'),
        threshold: optional(
          number,
          'Weaker blobs than this fraction of the largest are dropped. Default 1e-6.',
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
    count: optional(count, 'Of points, on an adaptive random grid.'),
    points: optional(points, 'Your own points, in place of count.'),
    vorticity: ownVorticity,
    orders: optional(z.tuple([count, count]), 'Of the smooth rule and of the corrections. Default [2, 2].'),
    radius: optional(number, 'The width of the corrected region, in cells. Default 1.'),
  }),
  kind('sheets', "Vortex sheets with Krasny's kernel.", {
    sheets: z.array(sheet).describe('They move together.'),
    delta,
    gap: optional(positive, 'A point is inserted where neighbours are farther apart. Default 0.4·δ.'),
  }),
]);
