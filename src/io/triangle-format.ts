// The .node and .ele files of Shewchuk's Triangle.
import { existsSync } from 'node:fs';
import { LineReader } from './line-reader.js';
import type { MeshData } from './mesh-data.js';
import { decodeText, readBytes } from './text-file.js';

function siblingOf(path: string, ending: string): string | undefined {
  return [ending, ending.toUpperCase()]
    .map((form) => path.replace(/[^.]+$/, form))
    .find((name) => existsSync(name));
}

/** The files that are read for a mesh: Triangle's pair, or the one that is named. */
export function meshFilesOf(path: string): string[] {
  return /\.(node|ele)$/i.test(path)
    ? ['node', 'ele'].flatMap((ending) => siblingOf(path, ending) ?? [])
    : [path];
}

/** Reads the pair that `path` is one of. Without an .ele file there are only points. */
export function readTriangleFiles(path: string): MeshData {
  const open = (name: string): LineReader => new LineReader(name, decodeText(readBytes(name)), '#');
  const isNodes = /\.node$/i.test(path);

  const nodes = open(isNodes ? path : (siblingOf(path, 'node') ?? path.replace(/[^.]+$/, 'node')));
  const [announced, dimension = 2, attributes = 0] = nodes.numbers('the number of vertices', 1);
  if (dimension !== 2) throw nodes.error(`the dimension is ${dimension}, but only 2 is supported.`);
  const rows: number[][] = [];
  const indexOf = new Map<number, number>();
  for (let i = 0, count = nodes.count('nodes', announced); i < count; i++) {
    const row = nodes.numbers('a vertex', 3 + attributes);
    if (indexOf.has(row[0])) throw nodes.error(`vertex ${row[0]} is listed twice.`);
    indexOf.set(row[0], rows.push(row) - 1);
  }
  if (nodes.tryNext() !== undefined)
    throw nodes.error(`there are more vertices than the ${announced} announced.`);
  const data: MeshData = {
    points: rows.flatMap((row) => [row[1], row[2]]),
    arrays: Array.from({ length: rows.length && attributes }, (_, k) => ({
      name: String(k + 1),
      read: () => rows.map((row) => row[3 + k]),
    })),
  };
  const elementPath = isNodes ? siblingOf(path, 'ele') : path;
  return elementPath ? { ...data, triangles: readElements(open(elementPath), indexOf) } : data;
}

function readElements(elements: LineReader, indexOf: Map<number, number>): number[] {
  const [announced, corners = 3] = elements.numbers('the number of triangles', 1);
  if (corners !== 3)
    throw elements.error(`triangles of ${corners} nodes are not supported, only linear ones of 3.`);
  const triangles: number[] = [];
  for (let t = elements.count('triangles', announced); t > 0; t--) {
    for (const number of elements.numbers('a triangle', 4).slice(1, 4)) {
      const index = indexOf.get(number);
      if (index === undefined) throw elements.error(`vertex ${number} is not in the .node file.`);
      triangles.push(index);
    }
  }
  if (elements.tryNext() !== undefined)
    throw elements.error(`there are more triangles than the ${announced} announced.`);
  return triangles;
}
