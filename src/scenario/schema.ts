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
  initial: formula.describe("The scalar's value at time 0, as a formula."),
  diffusivity: optional(number.nonnegative(), "The scalar's diffusivity κ. Default 0."),
  buoyancy: optional(vector, 'The force on the fluid per unit of the scalar, such as [0, 1]. Default: none.'),
  bounds: optional(bounds, 'The rectangle in which the scalar varies. By default it is found by a search.'),
});

const forcing = z.strictObject({
  rate: formula.describe(
    "What the term adds to its field's rate of change along a path of the fluid: a formula in x, y, r, t, u, v, vorticity and the scalars' names.",
  ),
  bounds: optional(
    bounds,
    'The rectangle in which the term acts even where the field is empty. A flow with a period or a container needs none.',
  ),
});

const QUANTITIES = "vorticity, u, v, speed, streamFunction, pressure, strain, okuboWeiss, or a scalar's name";
const lineCount = optional(z.int().min(0).max(200), 'The number of these lines to draw. Default 0.');
const pictures = z.strictObject({
  bounds: optional(bounds, 'The region shown. Default: a square that follows the flow.'),
  follow: optional(
    z.int().nonnegative(),
    'The index, from 0, of a wall that the pictures follow. The bounds shift with it, and by default are a square round it.',
  ),
  width: optional(z.int().min(100).max(2400), 'The width of a picture, in pixels. Default 720.'),
  quantity: optional(z.string(), `What the colours show: ${QUANTITIES}. Default vorticity.`),
  range: optional(
    z.union([positive, vector]),
    'The colours run from −range to range, or between two values. Default: the range of the first frame, or each frame’s own if a forcing, a buoyancy or a wall may change it.',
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
      bounds: optional(
        bounds,
        'The rectangle that the grid covers. Default: the cell of a doubly periodic flow.',
      ),
      columns: count.describe('The number of cells along x.'),
      rows: count.describe('The number of cells along y.'),
      quantities: optional(
        z.array(z.string()),
        `The quantities to write. Each is ${QUANTITIES}. Default: vorticity, u, v and the scalars.`,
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
  framesPerSecond: optional(number.min(0.1).max(50), 'The frame rate of the GIF. Default 10.'),
  pictures: pictures.default({}).describe('What the frames show.'),
  checkpointSeconds: number
    .nonnegative()
    .default(30)
    .describe('The wall-clock time between checkpoints, in seconds.'),
});

export const scenarioSchema = z
  .strictObject({
    $schema: optional(z.string(), 'The path of the JSON Schema, for editors.'),
    version: z.literal(SCENARIO_VERSION).describe('The version of the scenario format.'),
    title: optional(z.string(), 'A title to write above the pictures.'),
    method: optional(
      method,
      'The numerical method. Default: triangles. The others take fields, but no mesh, patches, walls or viscosity.',
    ),
    fields: optional(
      z.array(field),
      'The smooth vorticity at time 0, as a list of fields that are added together.',
    ),
    accuracy: optional(
      number.min(1e-6).max(0.1),
      'The velocity error after two turns of the strongest vortex, relative to the largest speed. It chooses mesh, order, remesh, contours, dt and tolerance, unless they are given. It defaults to 1e-3 if there is a no-slip wall, or if there is no mesh but a period, scalars, a forcing or a moving wall.',
    ),
    mesh: optional(
      mesh,
      'The first mesh. With fields and no accuracy, the default is an adaptive mesh with tolerance 1e-3.',
    ),
    patches: optional(z.array(patch), 'Sharp regions of uniform vorticity.'),
    walls: optional(z.array(wall), 'Bodies, containers, and walls that span the period.'),
    gravity: optional(
      vector,
      'The acceleration of gravity. It gives each free wall its weight, less that of the fluid which it displaces. Default [0, 0].',
    ),
    freestream: optional(
      z.tuple([inTime, inTime]),
      'The velocity far away, or the mean of a periodic flow, which in a channel fixes the flux. Each component is a number or a formula in t. Default [0, 0].',
    ),
    forcing: optional(
      z.record(z.string(), forcing),
      "Source terms of your own, each under the name of its field: vorticity, or a scalar's name.",
    ),
    drag: optional(number.nonnegative(), 'The rate of a linear drag on the vorticity. Default 0.'),
    deformationRadius: optional(
      positive,
      'The Rossby radius R. The vorticity is then the potential vorticity −∇²ψ + ψ/R². Default: none.',
    ),
    beta: optional(number, 'The gradient of the Coriolis parameter along y. Default 0.'),
    period: optional(
      z.array(positive).min(1).max(2),
      'The lengths after which the flow repeats: one along x, or two along x and y.',
    ),
    pressureGradient: optional(number, 'The mean ∂p/∂x in a channel, divided by the density. Default 0.'),
    scalars: optional(z.record(z.string(), scalar), 'Scalars by name, such as a dye or a temperature.'),
    viscosity: optional(number.nonnegative(), 'The kinematic viscosity. Default 0.'),
    tracers: optional(points, 'Points that the flow carries along.'),
    endTime: positive.describe('The time at which the run ends. It starts at 0.'),
    dt: optional(positive, 'The time step. By default it follows from the vorticity.'),
    integrator: optional(
      z.enum(['euler', 'rk2', 'rk4', 'ab2']),
      'The time integrator. Default: rk4, but with accuracy and no dt the step adapts to the flow.',
    ),
    order: optional(z.literal([2, 3, 4]), 'The order of accuracy in space. Default 2, or 4 with accuracy.'),
    remesh: optional(
      z.union([
        z.literal(false),
        z.strictObject({
          tolerance: optional(
            positive,
            'The largest estimated error, relative to the peak vorticity. It is required unless accuracy or maxEdge is given.',
          ),
          maxVertices: optional(
            count,
            "The most vertices that the mesh may have. Default 500,000, or twice the first mesh's if that is more.",
          ),
          maxEdge: optional(positive, 'The longest edge that the mesh may have.'),
        }),
      ]),
      'How vertices are inserted and removed after each step, or false for no remeshing. By default it is on only with accuracy.',
    ),
    conserve: optional(
      z.boolean(),
      'Whether to restore the circulation that remeshing and diffusion lose. Default true.',
    ),
    contours: optional(
      z.strictObject({
        tolerance: optional(
          positive,
          "How far a side may be from its curve, relative to the patch's radius. Default 1e-4, or a tenth of accuracy.",
        ),
        surgery: optional(
          number.nonnegative(),
          'The thickness below which filaments are cut. Default: 8 times tolerance. 0 turns it off.',
        ),
        maxNodes: optional(
          count,
          'The most nodes that the contours may have. A step that needs more fails. Default 200,000.',
        ),
      }),
      "The resolution of the patches' contours.",
    ),
    regrid: optional(
      z.union([
        z.enum(['always', 'never']),
        z.strictObject({
          minAngle: number.describe(
            'The mesh is made Delaunay only when an angle falls below this, in radians.',
          ),
        }),
      ]),
      'When the mesh is made Delaunay again. Default always.',
    ),
    tolerance: optional(
      number.min(1e-12).max(1e-3),
      'The relative error allowed in the fast evaluation of the velocity. Without accuracy, the default is 1e-6.',
    ),
    threads: optional(
      z.int().min(1).max(64),
      'The number of threads. Default: all cores, up to 16, for large problems.',
    ),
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
