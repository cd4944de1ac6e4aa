// The scenario format. Its entries have the names and defaults of the library's options.
import { z } from 'zod';

export const SCENARIO_VERSION = 1;

const number = z.number();
const positive = z.number().positive();
const count = z.int().positive();
const vector = z.tuple([number, number]);
const points = z.array(vector);
const bounds = z.tuple([number, number, number, number]).describe('minX, minY, maxX, maxY');
const placement = {
  center: vector.optional(),
  angle: number.optional().describe('Counter-clockwise, in radians.'),
};
const vortex = { center: vector.optional(), radius: positive.optional(), peak: number.optional() };
const ellipse = { a: positive, b: positive, vorticity: number.optional(), ...placement };

function kind<const Name extends string, Shape extends z.ZodRawShape>(
  type: Name,
  shape: Shape,
): z.ZodObject<{ type: z.ZodLiteral<Name> } & Shape, z.core.$strict> {
  return z.strictObject({ type: z.literal(type), ...shape });
}

const field = z.discriminatedUnion('type', [
  kind('gaussian', { ...vortex, circulation: number.optional().describe('In place of peak.') }),
  kind('lambOseen', vortex).describe(
    "A Gaussian whose exact solution spreads with the scenario's viscosity.",
  ),
  kind('perlman', vortex),
  kind('rankine', vortex),
  kind('signChangingVortex', vortex),
  kind('polynomialVortex', { power: positive, ...vortex }),
  kind('kirchhoff', ellipse),
  kind('lambDipole', { radius: positive.optional(), speed: number.optional(), ...placement }),
  kind('shearLayer', {
    thickness: positive.optional(),
    speed: number.optional(),
    centerY: number.optional(),
    wavelength: positive.optional().describe('Default: the period along x.'),
    amplitudes: z.array(number).optional(),
  }),
  kind('stuartVortices', {
    concentration: number.optional(),
    wavelength: positive.optional().describe('Default: the period along x.'),
    speed: number.optional(),
  }),
  kind('randomVorticity', {
    spectrum: z.string().max(2000).describe('E as an expression in k, such as "k^4 * exp(-2 * (k/6)^2)".'),
    maxWavenumber: positive.optional(),
    energy: positive.optional(),
    seed: z.int().nonnegative().optional(),
  }).describe("On the scenario's period."),
  kind('formula', {
    vorticity: z
      .string()
      .max(2000)
      .describe('An expression in x, y and r, such as "exp(-r^2) * cos(3 * atan2(y, x))".'),
    bounds,
    features: z.array(z.strictObject({ center: vector, radius: positive })).optional(),
    scale: positive.optional(),
    strength: number.optional(),
    ...placement,
  }),
]);

const path = z.string().describe('Relative to the scenario file.');
const decimal = z.enum(['.', ',']).optional();
const fence = z
  .boolean()
  .default(true)
  .describe('Whether to add a fence of vertices where the field does not fall to zero at the edge.');
const mesh = z.discriminatedUnion('type', [
  kind('adaptive', {
    tolerance: positive,
    maxLevel: z.int().nonnegative().optional(),
    spacing: positive.optional(),
  }),
  kind('uniform', {
    spacing: positive,
    where: z
      .string()
      .max(2000)
      .optional()
      .describe('Keeps the vertices at which this holds, such as "r <= 1.2".'),
  }),
  kind('random', { count, seed: z.int().nonnegative().optional() }),
  kind('points', {
    points,
    vorticity: z.array(number).optional(),
    triangles: z.array(z.tuple([z.int(), z.int(), z.int()])).optional(),
    fence,
  }),
  kind('file', {
    path,
    vorticity: z
      .string()
      .optional()
      .describe('The column or array to read. If there are fields, they give the vorticity instead.'),
    velocity: z
      .union([z.string(), z.tuple([z.string(), z.string()])])
      .optional()
      .describe('The columns u and v, or one vector, whose curl is to be the vorticity.'),
    valid: z
      .union([z.string(), z.literal(false)])
      .optional()
      .describe('The column that is positive at the valid points, or false to heed none.'),
    zone: z
      .union([count, z.string()])
      .optional()
      .describe('Of a Tecplot file: its number from 1, or its title.'),
    holes: z
      .boolean()
      .optional()
      .describe('Whether masked points and the gaps in a grid are holes. Default true.'),
    decimal,
    fence,
  }),
]);

const patch = z.discriminatedUnion('type', [
  kind('ellipse', { ...ellipse, nodes: count.optional() }),
  kind('polygon', { points, vorticity: number.optional() }),
]);

const wallSide = {
  fluid: z.enum(['inside', 'outside']).default('outside'),
  circulation: number.optional(),
  noSlip: z.boolean().optional().describe('Whether the fluid sticks to the wall. It needs viscosity.'),
  speed: z
    .union([number, z.string().max(2000)])
    .optional()
    .describe(
      'Of a no-slip wall along itself, counter-clockwise: a number, or an expression such as "y > 0.999 ? -1 : 0".',
    ),
  kutta: z
    .boolean()
    .optional()
    .describe('Whether a slip body takes the circulation that clears its sharpest corner.'),
};
const wallShape = { ...wallSide, nodes: count.optional() };
const wall = z.discriminatedUnion('type', [
  kind('circle', { radius: positive.optional(), center: vector.optional(), ...wallShape }),
  kind('rectangle', { bounds, ...wallShape }),
  kind('naca', { digits: z.string(), chord: positive.optional(), ...placement, ...wallShape }),
  kind('polygon', { points, ...wallSide }),
  kind('file', { path, scale: positive.optional(), decimal, ...placement, ...wallSide }).describe(
    "A Selig or Lednicer section, or a table of a polygon's corners.",
  ),
]);

const blobKernel = z.discriminatedUnion('type', [
  kind('bealeMajda', {
    order: z.literal([2, 4, 6, 8]),
    delta: positive,
    form: z.enum(['gaussian', 'two-scale', 'tanh']).optional(),
  }),
  kind('nordmark', { delta: positive }),
  kind('hald', { delta: positive }),
  kind('besselKernel', { index: z.literal([2, 3, 4]), delta: positive }),
  kind('krasny', { delta: positive }),
  kind('pointVortex', {}),
]);
const sheet = z.discriminatedUnion('type', [
  kind('ellipticWing', { count: count.optional() }),
  kind('fuselageFlap', { count: count.optional() }),
  kind('points', { points, circulation: z.array(number), closed: z.boolean().optional() }),
]);
const method = z.discriminatedUnion('type', [
  kind('triangles', {}),
  kind('blobs', {
    spacing: positive,
    staggered: z.boolean().optional(),
    points: points.optional(),
    circulations: z.array(number).optional(),
    kernel: blobKernel.optional(),
    rezone: z
      .strictObject({
        every: count.optional(),
        growth: positive.optional(),
        version: z.literal([1, 2]).optional(),
        threshold: number.optional(),
      })
      .optional(),
  }),
  kind('desingularized', { spacing: positive, support: points.optional() }),
  kind('quadrature', {
    count: count.optional(),
    points: points.optional(),
    vorticity: z.array(number).optional(),
    orders: z.tuple([count, count]).optional(),
    radius: number.optional(),
  }),
  kind('sheets', { sheets: z.array(sheet), delta: positive, gap: positive.optional() }),
]);

const scalar = z.strictObject({
  initial: z.string().max(2000).describe('An expression in x, y and r.'),
  diffusivity: number.nonnegative().optional(),
  bounds: bounds.optional().describe('Where it varies. By default that is searched for.'),
});

const quantity = z
  .string()
  .describe("vorticity, u, v, speed, streamFunction, pressure, strain, okuboWeiss, or a scalar's name.");
const lineCount = z.int().min(0).max(200).optional();
const pictures = z.strictObject({
  bounds: bounds.optional().describe('minX, minY, maxX, maxY. Default: a square that follows the flow.'),
  width: z.int().min(100).max(2400).optional(),
  quantity: quantity.optional(),
  range: z.union([positive, vector]).optional(),
  mesh: z.boolean().optional(),
  streamlines: lineCount,
  contours: lineCount,
});

const output = z.strictObject({
  every: positive.optional().describe('The time between outputs. Default: a twentieth of endTime.'),
  probes: points.optional().describe('Fixed points at which velocity and vorticity are recorded.'),
  grid: z
    .strictObject({
      bounds: bounds.optional().describe('minX, minY, maxX, maxY. Default: a doubly periodic cell.'),
      columns: count,
      rows: count,
      quantities: z.array(quantity).optional().describe('Default: vorticity, u, v and the scalars.'),
    })
    .optional()
    .describe('A grid on which to write NumPy files.'),
  snapshots: z.boolean().default(true).describe('Whether to write VTU files.'),
  frames: z.boolean().default(true).describe('Whether to write PNG files.'),
  animation: z.boolean().default(true).describe('Whether to join the frames into a GIF.'),
  framesPerSecond: number.min(0.1).max(50).optional(),
  pictures: pictures.default({}),
  checkpointSeconds: number.nonnegative().default(30).describe('The wall-clock time between checkpoints.'),
});

export const scenarioSchema = z
  .strictObject({
    $schema: z.string().optional(),
    version: z.literal(SCENARIO_VERSION),
    title: z.string().optional(),
    method: method
      .optional()
      .describe('Default: triangles. The others take fields, but no mesh, patches, walls or viscosity.'),
    fields: z.array(field).optional().describe('Smooth vorticity. The fields add.'),
    accuracy: number
      .min(1e-6)
      .max(0.1)
      .optional()
      .describe(
        'The velocity error after two turns, over the largest speed. It chooses mesh, order, remesh, contours, dt and tolerance, unless they are given. Default with a no-slip wall, or with a period or scalars and no mesh: 1e-3.',
      ),
    mesh: mesh.optional().describe('Default, with fields and no accuracy: adaptive, with tolerance 1e-3.'),
    patches: z.array(patch).optional().describe('Sharp regions of uniform vorticity.'),
    walls: z.array(wall).optional(),
    freestream: vector.optional(),
    period: z.array(positive).min(1).max(2).optional().describe('Along x, or along x and y.'),
    scalars: z.record(z.string(), scalar).optional().describe('Passive scalars, by name.'),
    viscosity: number.nonnegative().optional(),
    tracers: points.optional(),
    endTime: positive,
    dt: positive.optional(),
    integrator: z
      .enum(['euler', 'rk2', 'rk4', 'ab2'])
      .optional()
      .describe('Default: rk4, or with accuracy and no dt a step that follows the flow.'),
    order: z.literal([2, 3, 4]).optional(),
    remesh: z
      .union([
        z.literal(false),
        z.strictObject({ tolerance: positive.optional(), maxVertices: count.optional() }),
      ])
      .optional(),
    conserve: z
      .boolean()
      .optional()
      .describe('Whether to restore the circulation that remeshing and diffusion lose. Default true.'),
    contours: z
      .strictObject({
        tolerance: positive.optional(),
        surgery: number.nonnegative().optional(),
        maxNodes: count.optional(),
      })
      .optional(),
    regrid: z.union([z.enum(['always', 'never']), z.strictObject({ minAngle: number })]).optional(),
    tolerance: number
      .min(1e-12)
      .max(1e-3)
      .optional()
      .describe('Of the fast velocity evaluation. Default, without accuracy: 1e-6.'),
    threads: z.int().min(1).max(64).optional(),
    output: output.prefault({}),
  })
  .meta({ title: 'trivortex scenario' });

export type Scenario = z.output<typeof scenarioSchema>;

export function jsonSchema(): z.core.JSONSchema.JSONSchema {
  return z.toJSONSchema(scenarioSchema, { io: 'input', target: 'draft-7' });
}
