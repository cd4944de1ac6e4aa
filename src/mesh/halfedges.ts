// Half-edge e belongs to triangle ⌊e/3⌋ and runs from corners[e] to corners[next(e)], with the triangle on its left.

export function next(edge: number): number {
  return edge % 3 === 2 ? edge - 2 : edge + 1;
}

export function previous(edge: number): number {
  return edge % 3 === 0 ? edge + 2 : edge - 1;
}

/**
 * For each half-edge, the one that runs the other way, or −1. The vertices run from −1 (the ghost) to
 * vertexCount − 1. Where triangles overlap, each half-edge still has at most one twin.
 */
export function findTwins(corners: ArrayLike<number>, vertexCount: number): Int32Array {
  const twins = new Int32Array(corners.length).fill(-1);
  const firstLeaving = new Int32Array(vertexCount + 1).fill(-1);
  const nextLeaving = new Int32Array(corners.length);
  for (let e = 0; e < corners.length; e++) {
    nextLeaving[e] = firstLeaving[corners[e] + 1];
    firstLeaving[corners[e] + 1] = e;
  }
  const toward = new Int32Array(vertexCount + 1).fill(-1);
  for (let v = -1; v < vertexCount; v++) {
    for (let e = firstLeaving[v + 1]; e >= 0; e = nextLeaving[e]) toward[corners[next(e)] + 1] = e;
    for (let e = firstLeaving[v + 1]; e >= 0; e = nextLeaving[e]) {
      const arriving = previous(e);
      const leaving = toward[corners[arriving] + 1];
      if (leaving < 0 || corners[leaving] !== v || twins[leaving] >= 0 || twins[arriving] >= 0) continue;
      twins[arriving] = leaving;
      twins[leaving] = arriving;
    }
  }
  return twins;
}
