// The places and values of new vertices.
import { distance, pointAlong } from '../geometry/polygon.js';
import { signedArea } from '../mesh/mesh.js';
import type { Edit } from '../mesh/moving-mesh.js';
import type { Slopes } from '../reconstruction/gradient-fit.js';
import type { Topology } from '../mesh/topology.js';

/** A new vertex leaves its edge by at most this fraction of the room beside it. */
const LARGEST_SHIFT = 0.45;

/**
 * A vertex for each edge, with the interpolated value held between those of the four vertices round it.
 *
 * Where the mesh resolves ω, the vertex is the edge's middle. Along a jump, middles of chords would cut every
 * bend and so lose circulation: there the vertices shift sideways, together, to win back `lostCirculation`.
 */
export function verticesOn(
  edges: [Topology, number][],
  points: Float64Array,
  vorticity: Float64Array,
  slopes: Slopes,
  lostCirculation: number,
): Edit['added'] {
  let capacity = 0;
  const drafts = edges.map(([topology, edge]) => {
    const [a, b, c, d] = [
      topology.corners[edge],
      topology.end(edge),
      topology.apex(edge),
      topology.apex(topology.twins[edge]),
    ];
    const around = [a, b, c, d].filter((vertex) => vertex >= 0).map((vertex) => vorticity[vertex]);
    const value = Math.max(
      Math.min(...around),
      Math.min(Math.max(...around), (vorticity[a] + vorticity[b]) / 2 + slopes.bubble(a, b)),
    );

    // A shift of s·|ab| to the left changes the circulation by s·|ab|²·(ω_d − ω_c)/6.
    let shift = 0;
    if (
      c >= 0 &&
      d >= 0 &&
      Math.abs(vorticity[b] - vorticity[a]) < 0.5 * Math.abs(vorticity[d] - vorticity[c])
    ) {
      const squared = distance(points, a, b) ** 2;
      const gain = (squared * (vorticity[d] - vorticity[c])) / 6;
      const direction = Math.sign(gain * lostCirculation);
      const room = (2 * direction * signedArea(points, a, b, direction > 0 ? c : d)) / squared;
      const doubt = 1 - Math.max(slopes.trust[a], slopes.trust[b]);
      shift = direction * LARGEST_SHIFT * doubt * Math.max(0, Math.min(room, 0.5));
      capacity += Math.abs(shift * gain);
    }
    return { a, b, value, shift };
  });
  const fraction = Math.min(1, Math.abs(lostCirculation) / capacity) || 0;
  return drafts.map(({ a, b, value, shift }) => {
    const [x, y] = pointAlong(points, a, b, 0.5);
    const [dx, dy] = [0, 1].map((k) => fraction * shift * (points[2 * b + k] - points[2 * a + k]));
    return { x: x - dy, y: y + dx, value, near: a };
  });
}
