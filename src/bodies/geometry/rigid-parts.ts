// The walls fall into parts that keep their shapes: each moving wall is one, and all fixed walls together are another.
// What is costly to build is built once for a part, at its place of time 0. A moving part may turn against its images, so it is built without them.
import { Boundary } from './boundary.js';
import { haveMotion } from './checked-wall.js';

export interface RigidPart {
  /** Its own walls alone, at time 0. */
  boundary: Boundary;
  /** The numbers that its walls and its nodes have among all. */
  walls: number[];
  nodes: Uint32Array;
}

export function rigidPartsOf(whole: Boundary): RigidPart[] {
  const { walls, polygons, loops } = whole;
  const all = [...walls.keys()];
  const groups = [
    all.filter((i) => !walls[i].mobility),
    ...all.filter((i) => walls[i].mobility).map((i) => [i]),
  ];
  return groups
    .filter((group) => group.length > 0)
    .map((group) => ({
      boundary: haveMotion(walls)
        ? new Boundary(
            group.map((i) => (walls[i].mobility ? { ...walls[i], period: undefined } : walls[i])),
            group.map((i) => polygons[i]),
          )
        : whole,
      walls: group,
      nodes: Uint32Array.from(loops.owner.keys()).filter((node) => group.includes(loops.owner[node])),
    }));
}
