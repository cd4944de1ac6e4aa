// A validator that shares no code with the library: its predicates are in exact integer arithmetic.
import assert from 'node:assert/strict';

function exactly(points) {
  const parts = Array.from(points, (value) => {
    let shift = 0;
    for (; !Number.isInteger(value); shift += 16) value *= 65536;
    return [BigInt(value), shift];
  });
  const most = Math.max(...parts.map(([, shift]) => shift));
  return parts.map(([integer, shift]) => integer << BigInt(most - shift));
}

/** Asserts that the triangles are a Delaunay triangulation of all distinct points. */
export function assertDelaunay({ points, triangles }) {
  const p = exactly(points);
  const offset = (a, b) => [p[2 * a] - p[2 * b], p[2 * a + 1] - p[2 * b + 1]];
  const cross = ([x, y], [u, v]) => x * v - y * u;
  const lift = ([x, y]) => x * x + y * y;
  const turn = (a, b, c) => cross(offset(b, a), offset(c, a));

  const facing = new Map();
  for (let e = 0; e < triangles.length; e++) {
    const [a, b, c] = [0, 1, 2].map((k) => triangles[e - (e % 3) + ((e + k) % 3)]);
    assert(turn(a, b, c) > 0n, `triangle ${a} ${b} ${c} is not counter-clockwise`);
    assert(!facing.has(`${a} ${b}`), `edge ${a} ${b} is used twice`);
    facing.set(`${a} ${b}`, [a, b, c]);
  }
  const used = new Set(triangles);
  let hull = 0;
  for (const [a, b, c] of facing.values()) {
    const d = facing.get(`${b} ${a}`)?.[2];
    if (d === undefined) {
      hull++;
      for (const v of used) assert(turn(a, b, v) >= 0n, `vertex ${v} is outside hull edge ${a} ${b}`);
    } else {
      const [u, v, w] = [offset(a, d), offset(b, d), offset(c, d)];
      assert(
        lift(u) * cross(v, w) + lift(v) * cross(w, u) + lift(w) * cross(u, v) <= 0n,
        `edge ${a} ${b} is not Delaunay`,
      );
    }
  }
  const places = new Set(Array.from({ length: p.length / 2 }, (_, v) => `${p[2 * v]} ${p[2 * v + 1]}`));
  assert.equal(used.size, places.size, 'a vertex was dropped');
  assert.equal(triangles.length / 3, 2 * used.size - 2 - hull, "Euler's formula fails");
}
