// Strain's cells: a rectangle halved again and again at the median of its points.
import { boundsOf, checkBounds, type Bounds } from '../../geometry/bounds.js';

export interface Cell {
  bounds: Bounds;
  /** The indices of its points. */
  members: Uint32Array;
  level: number;
  children?: [Cell, Cell];
}

/** The deepest level whose cells all have at least this many points. */
export function levelFor(count: number, perCell: number): number {
  if (count < perCell)
    throw new RangeError(`This order needs at least ${perCell} points, but there are ${count}.`);
  return Math.floor(Math.log2(count / perCell));
}

export function cellsOf(points: ArrayLike<number>, given: Bounds | undefined, depth: number): Cell {
  const tight = boundsOf(points);
  const bounds = checkBounds(given ? 'bounds' : "The points' bounds", given ?? tight);
  if (tight.some((edge, k) => (k < 2 ? edge < bounds[k] : edge > bounds[k])))
    throw new RangeError(`The points reach to [${tight.join(', ')}], outside the bounds.`);
  const divide = (box: Bounds, members: Uint32Array, level: number): Cell => {
    if (level === depth) return { bounds: box, members, level };
    const axis = Number(box[3] - box[1] > box[2] - box[0]);
    members.sort(
      (a, b) =>
        points[2 * a + axis] - points[2 * b + axis] || points[2 * a + 1 - axis] - points[2 * b + 1 - axis],
    );
    const half = members.length >> 1;
    const cut = (points[2 * members[half - 1] + axis] + points[2 * members[half] + axis]) / 2;
    if (!(box[axis] < cut && cut < box[axis + 2])) return { bounds: box, members, level };
    const children: [Cell, Cell] = [
      divide(box.with(axis + 2, cut) as Bounds, members.subarray(0, half), level + 1),
      divide(box.with(axis, cut) as Bounds, members.subarray(half), level + 1),
    ];
    return { bounds: box, members, level, children };
  };
  return divide(
    bounds,
    new Uint32Array(points.length / 2).map((_, i) => i),
    0,
  );
}

export function areaOf({ bounds: [minX, minY, maxX, maxY] }: Cell): number {
  return (maxX - minX) * (maxY - minY);
}

/** The cell of at most this level that holds a point, or is nearest to it. */
export function cellAt(cell: Cell, x: number, y: number, level: number): Cell {
  if (!cell.children || cell.level === level) return cell;
  const [low, high] = cell.children;
  const isHigh = high.bounds[0] > low.bounds[0] ? x > high.bounds[0] : y > high.bounds[1];
  return cellAt(isHigh ? high : low, x, y, level);
}

/** The cells of at most this level that meet a rectangle about a point, of `radius` times the size of the point's own cell. */
export function cellsNear(root: Cell, x: number, y: number, level: number, radius: number): Cell[] {
  const { bounds } = cellAt(root, x, y, level);
  const [reachX, reachY] = [(radius * (bounds[2] - bounds[0])) / 2, (radius * (bounds[3] - bounds[1])) / 2];
  const found: Cell[] = [];
  const visit = (cell: Cell): void => {
    if (
      cell.bounds[0] > x + reachX ||
      cell.bounds[2] < x - reachX ||
      cell.bounds[1] > y + reachY ||
      cell.bounds[3] < y - reachY
    )
      return;
    if (cell.children && cell.level < level) cell.children.forEach(visit);
    else found.push(cell);
  };
  visit(root);
  return found;
}
