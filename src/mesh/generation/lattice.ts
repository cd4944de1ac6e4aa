import { checkField, samplerOf, type Field } from '../../fields/field.js';
import { centerOf, extentOf, padded, type Bounds } from '../../geometry/bounds.js';
import {
  checkFunction,
  checkInteger,
  checkOptions,
  checkPointCount,
  checkPositive,
} from '../../numerics/checks.js';
import { seededRandom } from '../../numerics/random.js';
import type { Mesh } from '../mesh.js';
import { meshFromPoints } from './from-points.js';

/** The field's bounds with the margin in which the fence of zero-vorticity vertices stands. */
export function fencedBounds(field: Field): Bounds {
  return padded(field.bounds, 0.1 * extentOf(field.bounds));
}

function sampledMesh(field: Field, points: number[]): Mesh {
  const sample = samplerOf(field);
  return meshFromPoints(
    points,
    Float64Array.from({ length: points.length / 2 }, (_, i) => sample(points[2 * i], points[2 * i + 1])),
  );
}

/** Options of {@link uniformMesh}. */
export interface UniformMeshOptions {
  /** The distance between neighbouring vertices. */
  spacing: number;
  /** A test of each vertex, such as whether it is in a disc. Only those that pass are kept. */
  where?: (x: number, y: number) => boolean;
}

/**
 * A mesh on a square lattice with a vertex at the centre of the field's bounds. It reaches past the bounds
 * by a tenth of their longer side, or by one spacing if that is more.
 */
export function uniformMesh(field: Field, options: UniformMeshOptions): Mesh {
  checkField('field', field);
  checkOptions('uniformMesh', options, ['spacing', 'where']);
  const { where = () => true } = options;
  const spacing = checkPositive('spacing', options.spacing);
  checkFunction('where', where);
  const [centerX, centerY] = centerOf(field.bounds);
  const margin = Math.max(0.1 * extentOf(field.bounds), spacing);
  const [columns, rows] = [field.bounds[2] - centerX, field.bounds[3] - centerY].map((half) =>
    Math.ceil((half + margin) / spacing - 1e-9),
  );
  checkPointCount(`A lattice of spacing ${spacing}`, (2 * columns + 1) * (2 * rows + 1));
  const points: number[] = [];
  for (let row = -rows; row <= rows; row++) {
    for (let column = -columns; column <= columns; column++) {
      const [x, y] = [centerX + column * spacing, centerY + row * spacing];
      if (where(x, y)) points.push(x, y);
    }
  }
  return sampledMesh(field, points);
}

/** Options of {@link randomMesh}. */
export interface RandomMeshOptions {
  /** The number of vertices. */
  count: number;
  /** The seed of the random numbers. The same seed gives the same mesh. Default 1. */
  seed?: number;
}

/** A mesh on uniformly random points, in the field's bounds and a margin of a tenth of their longer side. */
export function randomMesh(field: Field, options: RandomMeshOptions): Mesh {
  checkField('field', field);
  checkOptions('randomMesh', options, ['count', 'seed']);
  const { count, seed = 1 } = options;
  checkPointCount('count', checkInteger('count', count, 3, Number.MAX_SAFE_INTEGER));
  const random = seededRandom(checkInteger('seed', seed, 0, 2 ** 32 - 1));
  const bounds = fencedBounds(field);
  return sampledMesh(
    field,
    Array.from(
      { length: 2 * count },
      (_, i) => bounds[i % 2] + random() * (bounds[2 + (i % 2)] - bounds[i % 2]),
    ),
  );
}
