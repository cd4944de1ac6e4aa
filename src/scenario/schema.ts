// The scenario format. Its entries have the names and defaults of the library's options.
import { z } from 'zod';
import {
  bounds,
  count,
  field,
  formula,
  inTime,
  mesh,
  method,
  number,
  optional,
  patch,
  points,
  positive,
  vector,
  wall,
} from './parts.js';

export const SCENARIO_VERSION = 1;

const scalar = z.strictObject({
  initial: formula.describe('Its value at time 0, as a formula.'),
  diffusivity: optional(number.nonnegative(), 'Default 0.'),
  buoyancy: optional(vector, 'The force on the fluid per unit of the scalar, such as [0, 1]. Default: none.'),
  bounds: optional(bounds, 'Where it varies. By default that is searched for.'),
});

const forcing = z.strictObject({
  rate: formula.describe(
    "What it adds to its field's rate along a path: a formula in x, y, r, t, u, v, vorticity and the scalars' names.",
  ),
  bounds: optional(bounds, 'Where it acts on an empty field. A period or a container needs none.'),
});

const QUANTITIES = "vorticity, u, v, speed, streamFunction, pressure, strain, okuboWeiss, or a scalar's name";
const lineCount = optional(z.int().min(0).max(200), 'How many to draw. Default 0.');
const pictures = z.strictObject({
  bounds: optional(bounds, 'Default: a square that follows the flow.'),
  follow: optional(
    z.int().nonnegative(),
    'The number of a wall, from 0, with which bounds shift. They are then a square round it by default.',
  ),
  width: optional(z.int().min(100).max(2400), 'In pixels. Default 720.'),
  quantity: optional(z.string(), `What the colours show: ${QUANTITIES}. Default vorticity.`),
  range: optional(
    z.union([positive, vector]),
    'The colours run from −range to range, or between two values. Default: that of the first frame, or each frame’s own if a forcing, a buoyancy or a wall may change it.',
  ),
  mesh: optional(z.boolean(), 'Whether to draw the triangles. Default false.'),
  streamlines: lineCount,
  contours: lineCount,
});

const output = z.strictObject({
  every: optional(positive, 'The time between outputs. Default: a twentieth of endTime.'),
  probes: optional(points, 'Fixed points at which velocity, vorticity and scalars are recorded.'),
  grid: optional(
    z.strictObject({
      bounds: optional(bounds, 'Default: a doubly periodic cell.'),
      columns: count.describe('Of cells, along x.'),
      rows: count.describe('Of cells, along y.'),
      quantities: optional(
        z.array(z.string()),
        `Each is ${QUANTITIES}. Default: vorticity, u, v and the scalars.`,
      ),
    }),
    'A grid on which to write NumPy files.',
  ),
  snapshots: z.boolean().default(true).describe('Whether to write VTU files.'),
  cubicCells: optional(
    z.boolean(),
    'Whether the VTU files hold the cubics of order 4, as Lagrange cells. Default false.',
  ),
  frames: z.boolean().default(true).describe('Whether to write PNG files.'),
  animation: z.boolean().default(true).describe('Whether to join the frames into a GIF.'),
  framesPerSecond: optional(number.min(0.1).max(50), 'Of that GIF. Default 10.'),
  pictures: pictures.default({}).describe('What the frames show.'),
  checkpointSeconds: number.nonnegative().default(30).describe('The wall-clock time between checkpoints.'),
});

export const scenarioSchema = z
  .strictObject({
    $schema: optional(z.string(), 'The path of the JSON Schema, for editors.'),
    version: z.literal(SCENARIO_VERSION).describe('Of the format.'),
    title: optional(z.string(), 'Written above the pictures.'),
    method: optional(
      method,
      'Default: triangles. The others take fields, but no mesh, patches, walls or viscosity.',
    ),
    fields: optional(z.array(field), 'Smooth vorticity. The fields add.'),
    accuracy: optional(
      number.min(1e-6).max(0.1),
      'The velocity error after two turns, over the largest speed. It chooses mesh, order, remesh, contours, dt and tolerance, unless they are given. Default with a no-slip wall, or with a period, scalars, a forcing or a moving wall and no mesh: 1e-3.',
    ),
    mesh: optional(mesh, 'Default, with fields and no accuracy: adaptive, with tolerance 1e-3.'),
    patches: optional(z.array(patch), 'Sharp regions of uniform vorticity.'),
    walls: optional(z.array(wall), 'Bodies, containers, and walls that span the period.'),
    gravity: optional(vector, 'It acts on free walls, less what they displace. Default [0, 0].'),
    freestream: optional(
      z.tuple([inTime, inTime]),
      'The velocity far away, or the mean of a periodic flow, which in a channel fixes the flux. Each component is a number or a formula in t. Default [0, 0].',
    ),
    forcing: optional(z.record(z.string(), forcing), "Terms of your own, by vorticity or a scalar's name."),
    drag: optional(number.nonnegative(), 'The rate of a linear drag on the vorticity. Default 0.'),
    deformationRadius: optional(
      positive,
      'The Rossby radius R. The vorticity is then the potential vorticity −∇²ψ + ψ/R². Default: none.',
    ),
    beta: optional(number, 'The gradient of the Coriolis parameter along y. Default 0.'),
    period: optional(z.array(positive).min(1).max(2), 'Along x, or along x and y.'),
    pressureGradient: optional(number, 'The mean ∂p/∂x over the density, in a channel. Default 0.'),
    scalars: optional(z.record(z.string(), scalar), 'Scalars by name, such as a dye or a temperature.'),
    viscosity: optional(number.nonnegative(), 'The kinematic viscosity. Default 0.'),
    tracers: optional(points, 'Points that the flow carries along.'),
    endTime: positive.describe('The run goes from 0 to this.'),
    dt: optional(positive, 'The time step. By default it follows from the vorticity.'),
    integrator: optional(
      z.enum(['euler', 'rk2', 'rk4', 'ab2']),
      'Default: rk4, or with accuracy and no dt a step that follows the flow.',
    ),
    order: optional(z.literal([2, 3, 4]), 'In space. Default 2, or 4 with accuracy.'),
    remesh: optional(
      z.union([
        z.literal(false),
        z.strictObject({
          tolerance: optional(
            positive,
            'The largest estimated error, over the peak vorticity. Needed without accuracy or maxEdge.',
          ),
          maxVertices: optional(count, "Default 500,000, or twice the first mesh's if that is more."),
          maxEdge: optional(positive, 'The longest edge that the mesh may have.'),
        }),
      ]),
      'Inserts and removes vertices after each step. Default: only with accuracy.',
    ),
    conserve: optional(
      z.boolean(),
      'Whether to restore the circulation that remeshing and diffusion lose. Default true.',
    ),
    contours: optional(
      z.strictObject({
        tolerance: optional(
          positive,
          "How far a side may be from its curve, over the patch's radius. Default 1e-4, or a tenth of accuracy.",
        ),
        surgery: optional(
          number.nonnegative(),
          'Thinner filaments are cut. Default: 8 times tolerance. 0 turns it off.',
        ),
        maxNodes: optional(count, 'A step that needs more fails. Default 200,000.'),
      }),
      "The resolution of the patches' contours.",
    ),
    regrid: optional(
      z.union([
        z.enum(['always', 'never']),
        z.strictObject({ minAngle: number.describe('Only when an angle falls below this, in radians.') }),
      ]),
      'When the mesh is made Delaunay again. Default always.',
    ),
    tolerance: optional(
      number.min(1e-12).max(1e-3),
      'Of the fast velocity evaluation. Default, without accuracy: 1e-6.',
    ),
    threads: optional(z.int().min(1).max(64), 'Default: all cores, up to 16, for large problems.'),
    output: output.prefault({}).describe('What is written, and when.'),
  })
  .meta({ title: 'trivortex scenario' });

export type Scenario = z.output<typeof scenarioSchema>;

type JsonSchema = z.core.JSONSchema.JSONSchema;

export function jsonSchema(): JsonSchema {
  const schema = z.toJSONSchema(scenarioSchema, { io: 'input', target: 'draft-7' });
  // `loadScenario` gives a mesh without a type the first one, which a discriminated union cannot say.
  const [adaptive] = (schema.properties?.mesh as JsonSchema).oneOf ?? [];
  adaptive.required = adaptive.required?.filter((name) => name !== 'type');
  return schema;
}
