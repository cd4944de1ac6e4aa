// One ZONE record of a Tecplot file: its header, its values and its cells.
import { checkPointCount, MAX_POINTS } from '../numerics/checks.js';
import { MAX_CORNERS } from './cells.js';
import { componentOf } from './mesh-data.js';
import type { TecplotScanner } from './tecplot-scanner.js';
import { quote } from './text-file.js';

export interface Variable {
  values: Float64Array;
  onCells: boolean;
}

/** The corners of each cell, counted from 0. */
export interface Connectivity {
  count: number;
  cornersOf(cell: number): number[];
}

export interface Zone {
  title: string;
  time?: number;
  /** 1 for points or lines. */
  dimension: number;
  isOrdered: boolean;
  variables: Variable[];
  /** Of a surface. */
  cells?: Connectivity;
}

type Contents = Pick<Zone, 'dimension' | 'variables' | 'cells'>;
type ReadValues = (nodes: number | undefined, cells: number) => Variable[];

/** The number of corners and the dimension of each type of element. Polygons are given by their sides. */
const ELEMENTS: Record<string, [corners: number, dimension: number]> = {
  LINESEG: [2, 1],
  TRIANGLE: [3, 2],
  QUADRILATERAL: [4, 2],
  POLYGON: [0, 2],
  TETRAHEDRON: [4, 3],
  BRICK: [8, 3],
};
const ALIASES: Record<string, string> = { N: 'NODES', E: 'ELEMENTS', ET: 'ZONETYPE' };

export const unquoted = (token: string): string =>
  token
    .replace(/^"(.*)"$/s, '$1')
    .replaceAll('\\"', '"')
    .trim();

/** The variables, from 0, in a list such as ([1-3,5]=CELLCENTERED, [4]), each with what follows its equals sign. */
function settingsIn(list = '', variableCount: number): Map<number, string> {
  const settings = new Map<number, string>();
  for (const [, ranges, value = ''] of list.toUpperCase().matchAll(/\[([^\]]*)\](?:\s*=\s*(\w+))?/g)) {
    for (const [, first, last = first] of ranges.matchAll(/(\d+)(?:\s*-\s*(\d+))?/g))
      for (let k = Number(first); k <= Math.min(Number(last), variableCount); k++) settings.set(k - 1, value);
  }
  if (!list.includes('['))
    list
      .toUpperCase()
      .match(/\w+/g)
      ?.forEach((value, k) => settings.set(k, value));
  return settings;
}

/** Reads a zone, from just after the word ZONE. */
export class ZoneReader {
  private readonly header = new Map<string, string>();
  private readonly start: number;
  private readonly name: string;

  constructor(
    private readonly scanner: TecplotScanner,
    private readonly earlier: Zone[],
  ) {
    this.start = scanner.offset;
    this.name = `zone ${earlier.length + 1}`;
    for (;;) {
      const [word, sign] = scanner.peek(2);
      const key = word.toUpperCase();
      if (key === 'AUXDATA') scanner.token();
      else if (sign !== '=' || key === 'VARIABLES' || key === 'TITLE') return;
      const [, , value] = [scanner.token(), scanner.token(), scanner.token()];
      this.header.set(ALIASES[key] ?? key, unquoted(value));
    }
  }

  /** Without a count of variables, the first line of values tells it. */
  read(variableCount: number, decimal?: '.' | ','): Zone {
    const { header, scanner } = this;
    const isOrdered =
      !/^FE/i.test(header.get('F') ?? '') && /^ORDERED$/i.test(header.get('ZONETYPE') ?? 'ORDERED');
    const [firstLine = 0] = scanner.beginData(decimal);
    const readValues = (nodes: number | undefined, cells: number): Variable[] =>
      this.variables(variableCount || firstLine, firstLine, nodes, cells);
    const contents = isOrdered ? this.ordered(readValues) : this.finiteElements(readValues);
    if (header.has('FACENEIGHBORCONNECTIONS')) scanner.numbers('the neighbours of faces');
    if (scanner.hasNumber()) throw scanner.error(`${this.name} has more numbers than its header announces.`);
    const time = header.has('SOLUTIONTIME') ? Number(header.get('SOLUTIONTIME')) : undefined;
    return { title: header.get('T') ?? '', time, isOrdered, ...contents };
  }

  private ordered(readValues: ReadValues): Contents {
    const given = ['I', 'J', 'K'].flatMap((key) => (this.header.has(key) ? this.size(key) : []));
    const sides = given.filter((side) => side !== 1);
    const product = (factors: number[]): number => factors.reduce((all, factor) => all * factor, 1);
    const count = product(sides.map((side) => side - 1));
    const variables = readValues(given.length > 0 ? product(sides) : undefined, count);
    const cornersOf = (cell: number): number[] => {
      const corner = cell + Math.floor(cell / (sides[0] - 1));
      return [corner, corner + 1, corner + 1 + sides[0], corner + sides[0]];
    };
    return {
      dimension: Math.max(sides.length, 1),
      variables,
      cells: sides.length === 2 ? { count, cornersOf } : undefined,
    };
  }

  private finiteElements(readValues: ReadValues): Contents {
    const { header } = this;
    const type = (header.get('ZONETYPE') ?? 'QUADRILATERAL').toUpperCase().replace(/^FE/, '');
    const [corners, dimension] =
      ELEMENTS[type] ?? this.fail(`is of the type ${quote(type)}, which is not supported`);
    if (header.has('NV')) this.fail('numbers its nodes by a variable (NV), which is not supported');
    // Old files give the counts as I and J.
    const [nodes, count] = [this.size('NODES', 'I'), this.size('ELEMENTS', 'J')];
    const variables = readValues(nodes, count);
    if (header.has('CONNECTIVITYSHAREZONE') || /FECONNECT/i.test(header.get('D') ?? ''))
      return { dimension, variables, cells: this.donor(header.get('CONNECTIVITYSHAREZONE')).cells };
    if (corners === 0) return { dimension, variables, cells: this.polygons(nodes, count) };
    const list = this.indices('connectivity', corners * count, 1, nodes);
    const cornersOf = (cell: number): number[] =>
      Array.from({ length: corners }, (_, k) => list[corners * cell + k] - 1);
    return { dimension, variables, cells: dimension === 2 ? { count, cornersOf } : undefined };
  }

  /** The two nodes of each side, then the element on the left of each, and on the right. */
  private polygons(nodes: number, count: number): Connectivity {
    const sides = this.size('FACES');
    const ends = this.indices('face nodes', 2 * sides, 1, nodes);
    const neighbours = this.indices('left and right elements', 2 * sides, -Infinity, count);
    this.scanner.numbers('the connections to other zones');
    const sidesOf = Array.from({ length: Math.min(count, sides) }, (): number[][] => []);
    neighbours.forEach((cell, k) => {
      const side = k % sides;
      sidesOf[cell - 1]?.push([ends[2 * side] - 1, ends[2 * side + 1] - 1]);
    });
    const cornersOf = (cell: number): number[] => {
      const left = [...(sidesOf[cell] ?? [])];
      if (left.length < 3 || left.length > MAX_CORNERS)
        this.fail(`has an element of ${left.length} sides, where 3 to ${MAX_CORNERS} are supported`);
      const loop = [...(left.pop() as number[])];
      while (left.length > 1) {
        const last = loop[loop.length - 1];
        const next = left.findIndex((side) => side.includes(last));
        if (next < 0) this.fail(`has an element, number ${cell + 1}, whose sides do not close`);
        const [[a, b]] = left.splice(next, 1);
        loop.push(a === last ? b : a);
      }
      return loop;
    };
    return { count, cornersOf };
  }

  private variables(count: number, firstLine: number, nodes: number | undefined, cells: number): Variable[] {
    const { header, scanner, name } = this;
    checkPointCount(`${scanner.path}, ${name}`, nodes ?? 0);
    const [locations, shared, passive] = ['VARLOCATION', 'VARSHARELIST', 'PASSIVEVARLIST'].map((key) =>
      settingsIn(header.get(key), count),
    );
    for (const number of header.get('D')?.match(/\d+/g) ?? []) shared.set(Number(number) - 1, '');
    const isCentered = (k: number): boolean => locations.get(k) === 'CELLCENTERED';
    const listed = [...Array(count).keys()].filter((k) => !shared.has(k) && !passive.has(k));
    // The default was POINT in early versions and is BLOCK now, so the lines decide.
    const packing =
      header.get('DATAPACKING') ?? header.get('F') ?? (firstLine === listed.length ? 'POINT' : 'BLOCK');
    const isByPoint = nodes === undefined || (/POINT$/i.test(packing) && !listed.some(isCentered));
    const rows = isByPoint && scanner.numbers(`the values of ${name}`, nodes && nodes * listed.length);
    if (rows && rows.length % listed.length > 0)
      this.fail(`has ${rows.length} values, which are not whole rows of ${listed.length}`);
    return Array.from({ length: count }, (_, k) => {
      const onCells = isCentered(k);
      const length = onCells ? cells : (nodes ?? 0);
      if (shared.has(k)) return this.donor(shared.get(k)).variables[k];
      if (passive.has(k)) return { values: new Float64Array(Math.min(length, 2 * MAX_POINTS)), onCells };
      const values = rows
        ? componentOf(rows, listed.length, listed.indexOf(k))
        : scanner.numbers(`variable ${k + 1} of ${name}`, length);
      return { values, onCells };
    });
  }

  private indices(what: string, count: number, lowest: number, highest: number): Float64Array {
    const indices = this.scanner.numbers(`the ${what} of ${this.name}`, count);
    const stray = indices.find((index) => !(Number.isInteger(index) && index >= lowest && index <= highest));
    return stray === undefined
      ? indices
      : this.fail(`has ${stray} in its ${what}, which should count from 1 to ${highest}`);
  }

  private size(key: string, otherKey = key): number {
    const size = this.header.get(key) ?? this.header.get(otherKey) ?? this.fail(`does not give ${key}`);
    return /^0*[1-9]\d*$/.test(size)
      ? Number(size)
      : this.fail(`has ${key} = ${quote(size)}, which is no count`);
  }

  private donor(number?: string): Zone {
    return (
      this.earlier[number ? Number(number) - 1 : this.earlier.length - 1] ??
      this.fail('shares data with a zone that is not before it')
    );
  }

  private fail(problem: string): never {
    throw this.scanner.error(`${this.name} ${problem}.`, this.start);
  }
}
