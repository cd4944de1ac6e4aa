// How a triangulation is to join the wall nodes. With a period no triangle may be wide, not even in a solid, and a strip must end
// in straight rows. So the solids get filler vertices, which only the triangulation knows of.
import { boundsOf } from '../../geometry/bounds.js';
import { shortestImage } from '../../geometry/polygon.js';
import type { Outlines } from '../../mesh/triangulation/constrain.js';
import { concatenate } from '../../numerics/arrays.js';
import { Boundary } from '../geometry/boundary.js';
import { fluidTest, isSpanning, signOf } from '../geometry/checked-wall.js';
import { wallDistanceOf } from '../geometry/wall-distance.js';
import { RigidMap } from '../motion/rigid.js';

/** The fillers' spacing and their least distance from the walls, in periods. No empty circle is then near half a period wide. */
const [SPACING, CLEARANCE] = [1 / 10, 1 / 16];

/** A lattice in one wall's solid. That of a wall which spans the period reaches one row beyond it. */
function latticeIn(boundary: Boundary, wall: number): number[] {
  const { period } = boundary;
  const given = boundary.walls[wall];
  const own = { ...given, points: boundary.polygons[wall], period: isSpanning(given) ? period : undefined };
  const [isFluid, distanceTo, spacing] = [fluidTest([own]), wallDistanceOf([own]), SPACING * period];
  const [minX, minY, maxX, maxY] = boundsOf(own.points);
  const columns = isSpanning(own) ? 1 / SPACING : Math.ceil((maxX - minX) / spacing);
  const [first, step] = own.fluid === 'below' ? [maxY + spacing, -spacing] : [minY - spacing, spacing];
  const places: number[] = [];
  for (let row = 0; row * spacing < maxY - minY + spacing; row++)
    for (let column = 0; column < columns; column++) {
      const [x, y] = [minX + (column + 0.5) * spacing, first + row * step];
      if (!isFluid(x, y) && distanceTo(x, y, spacing) > CLEARANCE * period) places.push(x, y);
    }
  return places;
}

/** The fillers follow a moving wall's first panel. */
function fillersOf(boundary: Boundary): Outlines['fillersAt'] {
  const { walls, period, sides } = boundary;
  const lattices = walls.map((_, wall) => Float64Array.from(latticeIn(boundary, wall)));
  return (nodes) =>
    concatenate(
      lattices.map((lattice, wall) => {
        if (!walls[wall].mobility) return lattice;
        const [a] = boundary.nodesOf(wall);
        const [start, [x, y]] = [sides.pointAt(a, 0), sides.vectorOf(a)];
        const heading = Math.atan2(
          nodes[2 * a + 3] - nodes[2 * a + 1],
          shortestImage(nodes[2 * a + 2] - nodes[2 * a], period),
        );
        return new RigidMap(start, [
          nodes[2 * a] - start[0],
          nodes[2 * a + 1] - start[1],
          heading - Math.atan2(y, x),
        ]).points(lattice);
      }),
    );
}

/** @param boundary At time 0. */
export function wallOutlinesOf(boundary: Boundary): Outlines {
  const { next, owner } = boundary.loops;
  const isHole = boundary.walls.map((wall) => signOf(wall) > 0);
  return { next, owner, isHole, ...(boundary.period > 0 && { fillersAt: fillersOf(boundary) }) };
}
