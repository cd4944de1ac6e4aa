import { checkValues } from '../numerics/checks.js';

/** A rectangle with sides along the axes. */
export type Bounds = [minX: number, minY: number, maxX: number, maxY: number];

export function boundsOf(points: ArrayLike<number>): Bounds {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < points.length; i += 2) {
    const x = points[i];
    const y = points[i + 1];
    if (x < minX) minX = x;
    if (x > maxX) maxX = x;
    if (y < minY) minY = y;
    if (y > maxY) maxY = y;
  }
  return [minX, minY, maxX, maxY];
}

export function unionOf(all: readonly Bounds[]): Bounds {
  return boundsOf(all.filter(([minX, , maxX]) => minX <= maxX).flat());
}

/** The longer side. */
export function extentOf([minX, minY, maxX, maxY]: Bounds): number {
  return Math.max(maxX - minX, maxY - minY);
}

export function centerOf([minX, minY, maxX, maxY]: Bounds): [x: number, y: number] {
  return [(minX + maxX) / 2, (minY + maxY) / 2];
}

export function padded([minX, minY, maxX, maxY]: Bounds, margin: number): Bounds {
  return [minX - margin, minY - margin, maxX + margin, maxY + margin];
}

export function checkBounds(name: string, bounds: Bounds): Bounds {
  checkValues(name, bounds, 4, 'minX, minY, maxX and maxY');
  if (!(bounds[0] < bounds[2] && bounds[1] < bounds[3])) {
    throw new RangeError(
      `${name} must have minX < maxX and minY < maxY, but is [${Array.from(bounds).join(', ')}].`,
    );
  }
  return [bounds[0], bounds[1], bounds[2], bounds[3]];
}
