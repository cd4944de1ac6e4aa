// One ZONE record of a Tecplot file: its header, its values and its cells.
import { checkPointCount, MAX_POINTS } from '../../numerics/checks.js';
import { MAX_CORNERS } from '../cells.js';
import { quote } from '../files/file-error.js';
import { componentOf, interleaved } from '../mesh-data.js';
import { isFolded, isMostlyConvex, type Connectivity } from './cells.js';
import type { TecplotScanner } from './scanner.js';

export interface Variable {
  values: Float64Array;
  onCells: boolean;
  /** Whether the zone gives it no values, so that it has zeros in their place. */
  isPassive: boolean;
}

export interface Zone {
  title: string;
  time?: number;
  /** 1 for points or lines. */
  dimension: number;
  isOrdered: boolean;
  variables: Variable[];
  /** The cells, if the zone is a surface. */
  cells?: Connectivity;
}

/** Values without a stated packing have two readings: by point, and by block. */
type Contents = Pick<Zone, 'dimension' | 'cells'> & { readings: Variable[][] };
type ReadValues = (nodes: number | undefined, cells: number) => Variable[][];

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
    .replace(/^["'](.*)["']$/s, '$1')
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
      const words = [unquoted(value)];
      // Fortran programs write titles such as T=Step 1, or T="t =" 0.5.
      while (
        key === 'T' &&
        scanner.isLineGoingOn() &&
        scanner.peek(2)[1] !== '=' &&
        !/^AUXDATA$/i.test(scanner.peek()[0])
      )
        words.push(unquoted(scanner.token()));
      // A list that lacks its parentheses, such as [1,2]=1,[4]=2, is several tokens.
      while (value.startsWith('[') && /^[=[]/.test(scanner.peek()[0])) {
        words.push(scanner.token());
        if (words.at(-1) === '=') words.push(scanner.token());
      }
      this.header.set(ALIASES[key] ?? key, words.join(' '));
    }
  }

  /** Without a count of variables, the first line of values tells it. `axes` are the variables x and y. */
  read(variableCount: number, axes: number[], decimal?: '.' | ','): Zone {
    const { header, scanner } = this;
    const isOrdered =
      !/^FE/i.test(header.get('F') ?? '') && /^ORDERED$/i.test(header.get('ZONETYPE') ?? 'ORDERED');
    const firstLine = scanner.beginData(decimal);
    const readValues = (nodes: number | undefined, cells: number): Variable[][] =>
      this.readings(variableCount || firstLine, nodes, cells);
    const { readings, ...contents } = isOrdered ? this.ordered(readValues) : this.finiteElements(readValues);
    if (header.has('FACENEIGHBORCONNECTIONS')) scanner.numbers('the neighbours of faces');
    if (scanner.hasNumber()) throw scanner.error(`${this.name} has more numbers than its header announces.`);
    const time = header.has('SOLUTIONTIME') ? Number(header.get('SOLUTIONTIME')) : undefined;
    // The default was POINT in early versions and is BLOCK now. Only one of them makes a mesh, as a rule.
    const { cells } = contents;
    const makesMesh = (variables: Variable[]): boolean => {
      const points = interleaved(variables[axes[0]].values, variables[axes[1]].values);
      return cells !== undefined && !isFolded(cells, points) && isMostlyConvex(cells, points);
    };
    const sound = readings.length > 1 ? readings.filter(makesMesh) : readings;
    if (sound.length !== 1 && firstLine !== readings[0].length)
      this.fail('does not say how its values are packed. Add F=POINT or F=BLOCK to it');
    return { title: header.get('T') ?? '', time, isOrdered, variables: sound[0] ?? readings[0], ...contents };
  }

  private ordered(readValues: ReadValues): Contents {
    const given = ['I', 'J', 'K'].flatMap((key) => (this.header.has(key) ? this.size(key) : []));
    const sides = given.filter((side) => side !== 1);
    const product = (factors: number[]): number => factors.reduce((all, factor) => all * factor, 1);
    const count = product(sides.map((side) => side - 1));
    const readings = readValues(given.length > 0 ? product(sides) : undefined, count);
    const cornersOf = (cell: number): number[] => {
      const corner = cell + Math.floor(cell / (sides[0] - 1));
      return [corner, corner + 1, corner + 1 + sides[0], corner + sides[0]];
    };
    return {
      dimension: Math.max(sides.length, 1),
      readings,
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
    const readings = readValues(nodes, count);
    if (header.has('CONNECTIVITYSHAREZONE') || /FECONNECT/i.test(header.get('D') ?? ''))
      return { dimension, readings, cells: this.donor(header.get('CONNECTIVITYSHAREZONE')).cells };
    if (corners === 0) return { dimension, readings, cells: this.polygons(nodes, count) };
    const list = this.indices('connectivity', corners * count, 1, nodes);
    const cornersOf = (cell: number): number[] =>
      Array.from({ length: corners }, (_, k) => list[corners * cell + k] - 1);
    return { dimension, readings, cells: dimension === 2 ? { count, cornersOf } : undefined };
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

  private readings(count: number, nodes: number | undefined, cells: number): Variable[][] {
    const { header, scanner, name } = this;
    checkPointCount(`${scanner.path}, ${name}`, nodes ?? 0);
    const [locations, shared] = ['VARLOCATION', 'VARSHARELIST'].map((key) =>
      settingsIn(header.get(key), count),
    );
    // This list has nothing but numbers, whatever its brackets.
    const passive = settingsIn(`[${header.get('PASSIVEVARLIST')?.replace(/[[\]]/g, ' ') ?? ''}]`, count);
    for (const number of header.get('D')?.match(/\d+/g) ?? []) shared.set(Number(number) - 1, '');
    const isCentered = (k: number): boolean => locations.get(k) === 'CELLCENTERED';
    const listed = [...Array(count).keys()].filter((k) => !shared.has(k) && !passive.has(k));
    const lengthOf = (k: number): number => (isCentered(k) ? cells : (nodes ?? 0));
    const variablesBy = (valuesOf: (place: number, k: number) => Float64Array): Variable[] =>
      Array.from({ length: count }, (_, k) => {
        if (shared.has(k)) return this.donor(shared.get(k)).variables[k];
        const values = passive.has(k)
          ? new Float64Array(Math.min(lengthOf(k), 2 * MAX_POINTS))
          : valuesOf(listed.indexOf(k), k);
        return { values, onCells: isCentered(k), isPassive: passive.has(k) };
      });
    const packing = header.get('DATAPACKING') ?? header.get('F');
    if (nodes !== undefined && (/BLOCK$/i.test(packing ?? '') || listed.some(isCentered)))
      return [variablesBy((_, k) => scanner.numbers(`variable ${k + 1} of ${name}`, lengthOf(k)))];

    const all = scanner.numbers(`the values of ${name}`, nodes && nodes * listed.length);
    if (all.length % listed.length > 0)
      this.fail(`has ${all.length} values, which are not whole rows of ${listed.length}`);
    const byPoint = variablesBy((place) => componentOf(all, listed.length, place));
    if (packing || nodes === undefined || listed.length < 2) return [byPoint];
    return [byPoint, variablesBy((place) => all.subarray(place * nodes, (place + 1) * nodes))];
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
    return /^0*[1-9]\d*(\.0*)?$/.test(size)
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
