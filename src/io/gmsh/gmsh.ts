// Gmsh's formats 2.2 and 4.1, as text or binary.
import { CellList } from '../cells.js';
import { quote, FileError } from '../files/file-error.js';
import { LineReader } from '../files/line-reader.js';
import { plainText } from '../files/text-file.js';
import { flattened, type MeshData } from '../mesh-data.js';
import { binaryRecords, textRecords, type ReadRecord } from './records.js';
import { GmshViews, type Place } from './views.js';

/** The number of nodes of each type of element, for elements of 1 to 4 corners. The corners come first. */
const NODES: Record<number, number>[] = [
  { 15: 1 },
  { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6 },
  { 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21 },
  { 3: 4, 10: 9, 16: 8, 36: 16, 37: 25, 38: 36, 39: 12, 40: 16, 41: 20 },
];
const SOLIDS: Record<number, string> = {
  4: 'tetrahedra',
  5: 'hexahedra',
  6: 'prisms',
  7: 'pyramids',
  11: 'second-order tetrahedra',
};
const MOST_COMPONENTS = 9;

const unquoted = (tag: string): string => tag.replace(/^"|"$/g, '');

interface Shape {
  corners: number;
  nodes: number;
}

class GmshReader {
  readonly xyz: number[] = [];
  readonly cells = new CellList();
  readonly views: GmshViews;
  private readonly nodeOf = new Map<number, number>();
  private readonly cellOf = new Map<number, number>();
  private isBlocked = false;
  private isBinary = false;
  private record: ReadRecord;

  constructor(private readonly lines: LineReader) {
    this.record = textRecords(lines);
    this.views = new GmshViews(lines.path, this.cells);
  }

  format(): void {
    const [version, binary, sizeBytes] = this.lines.numbers('the version', 2);
    this.isBlocked = version === 4.1;
    if (!this.isBlocked && Math.floor(version) !== 2)
      throw this.lines.error(`Gmsh format ${version} is not supported. Save the mesh as 2.2 or 4.1.`);
    this.isBinary = binary !== 0;
    if (this.isBinary) this.record = binaryRecords(this.lines, sizeBytes);
  }

  nodes(hasParameters = false): void {
    const { lines, record } = this;
    if (!this.isBlocked) {
      for (let n = this.countOf('nodes'); n > 0; n--) {
        this.addNode(record('a node', 'iddd'));
        // In a text file, the parameters are only more numbers on the node's line.
        if (hasParameters && this.isBinary)
          record('its parameters', 'd'.repeat(Math.abs(record('its entity', 'ii')[0] % 3)));
      }
      return;
    }
    const [blocks, announced] = record('the number of nodes', this.isBinary ? 'zzzz' : 'zz');
    const total = lines.count('nodes', announced);
    for (let block = lines.count('blocks', blocks); block > 0; block--) {
      const [dimension, , isParametric, length] = record('a block of nodes', 'iiiz');
      const layout = 'ddddddd'.slice(0, 3 + (isParametric && this.isBinary ? dimension : 0));
      const tags: number[] = [];
      for (const count = lines.count('nodes', length); tags.length < count;)
        tags.push(...record('a node tag', 'z').slice(0, 10_000));
      for (const tag of tags) this.addNode([tag, ...record("a node's coordinates", layout).slice(0, 3)]);
    }
    if (this.nodeOf.size !== total)
      throw lines.error(`${total} nodes are announced, but ${this.nodeOf.size} are listed.`);
  }

  elements(): void {
    const { lines, record } = this;
    const readBlock = (type: number, length: number, letter: string, tags: number): number => {
      const layout = letter.repeat(
        this.isBinary ? 1 + lines.count('tags', tags) + this.shapeOf(type).nodes : 2,
      );
      for (let k = lines.count('elements', length); k > 0; k--) {
        const row = record('an element', layout);
        this.addCell(row[0], type, row.slice(1 + tags));
      }
      return length;
    };
    if (this.isBlocked) {
      for (
        let n = lines.count('blocks', record('the number of elements', this.isBinary ? 'zzzz' : 'z')[0]);
        n > 0;
        n--
      ) {
        const [, , type, length] = record('a block of elements', 'iiiz');
        readBlock(type, length, 'z', 0);
      }
      return;
    }
    for (let left = this.countOf('elements'); left > 0;) {
      const row = record('an element', this.isBinary ? 'iii' : 'iiii');
      if (!this.isBinary) this.addCell(row[0], row[1], row.slice(3 + row[2]));
      left -= this.isBinary ? readBlock(row[0], row[1], 'i', row[2]) : 1;
    }
  }

  data(place: Place): void {
    const { lines, record } = this;
    const tags = (): string[] => Array.from({ length: this.countOf('tags') }, () => lines.next('a tag'));
    const [title = 'data', scheme] = tags().map(unquoted);
    tags();
    const [step, components, length] = tags().map(Number);
    if (!(Number.isInteger(components) && components >= 1 && components <= MOST_COMPONENTS))
      throw lines.error(`${quote(title)} has ${components} components.`);
    const { indices, values } = this.views.rowsOf({ title, step, components, place, scheme });
    const layout = 'v'.repeat(components);
    for (let n = lines.count('values', length); n > 0; n--) {
      const row = record(
        'a row of values',
        place !== 'corners' ? `i${layout}` : this.isBinary ? 'ii' : `ii${layout}`,
      );
      if (place === 'corners' && this.isBinary)
        row.push(...record('a row of values', layout.repeat(Math.min(lines.count('values', row[1]), 1000))));
      // Points and lines may have values too.
      const index = place === 'nodes' ? this.nodeAt(row[0]) : this.cellOf.get(row[0]);
      if (index === undefined) continue;
      indices.push(index);
      if (place === 'corners') values.push(row.length - 2, ...row.slice(2));
      else values.push(components, ...row.slice(1, 1 + components));
    }
  }

  /** A scheme is text in binary files too, and its numbers pay no heed to line ends. */
  scheme(): void {
    const { lines } = this;
    const name = unquoted(lines.next("the scheme's name"));
    const body: string[] = [];
    let { offset } = lines;
    for (let line; !(line = lines.next('$EndInterpolationScheme')).startsWith('$'); offset = lines.offset)
      body.push(line);
    lines.offset = offset;
    this.views.schemes.set(name, body.join(' ').split(/\s+/));
  }

  /** A count that is text in binary files too. */
  private countOf(what: string): number {
    return this.lines.count(what, this.lines.numbers(`the number of ${what}`, 1)[0]);
  }

  private addNode([tag, x, y, z]: number[]): void {
    if (this.nodeOf.has(tag)) throw this.lines.error(`node ${tag} is listed twice.`);
    this.nodeOf.set(tag, this.nodeOf.size);
    this.xyz.push(x, y, z);
  }

  private nodeAt(tag: number): number {
    const index = this.nodeOf.get(tag);
    if (index === undefined) throw this.lines.error(`node ${tag} is not among the nodes.`);
    return index;
  }

  private shapeOf(type: number): Shape {
    const index = NODES.findIndex((types) => type in types);
    if (index >= 0) return { corners: index + 1, nodes: NODES[index][type] };
    throw this.lines.error(
      `${SOLIDS[type] ?? 'elements'} (Gmsh type ${type}) are not supported, only triangles and quadrangles up to the fifth order.`,
    );
  }

  private addCell(tag: number, type: number, nodeTags: number[]): void {
    const { corners, nodes } = this.shapeOf(type);
    if (corners < 3) return;
    if (nodeTags.length !== nodes)
      throw this.lines.error(`an element of type ${type} needs ${nodes} nodes, but has ${nodeTags.length}.`);
    this.cells.isHigherOrder ||= nodes > corners;
    this.cellOf.set(tag, this.cells.count);
    this.cells.add(
      nodeTags.slice(0, corners).map((node) => this.nodeAt(node)),
      this.cells.count,
    );
  }
}

export function readGmsh(path: string, bytes: Buffer): MeshData {
  const isBinary = /^\s*\$MeshFormat\s+[\d.]+ +1 /.test(bytes.toString('latin1', 0, 100));
  const lines = new LineReader(path, isBinary ? bytes : plainText(bytes));
  const reader = new GmshReader(lines);
  const sections = new Map([
    ['meshformat', () => reader.format()],
    ['nodes', () => reader.nodes()],
    ['parametricnodes', () => reader.nodes(true)],
    ['elements', () => reader.elements()],
    ['nodedata', () => reader.data('nodes')],
    ['elementdata', () => reader.data('elements')],
    ['elementnodedata', () => reader.data('corners')],
    ['interpolationscheme', () => reader.scheme()],
  ]);
  const seen = new Set<string>();
  for (let line = lines.tryNext(); line !== undefined; line = lines.tryNext()) {
    if (!line.startsWith('$')) continue;
    const name = line.slice(1).toLowerCase();
    const read = sections.get(name);
    if (read && name !== 'meshformat' && !seen.has('meshformat'))
      throw lines.error('$MeshFormat must come first.');
    seen.add(name.replace('parametric', ''));
    read?.();
    const end = `$End${line.slice(1)}`;
    if (isBinary && !read) lines.offset = Math.max(lines.offset, bytes.indexOf(end, lines.offset));
    for (let rest; (rest = lines.next(end)).toLowerCase() !== end.toLowerCase();) {
      if (read)
        throw lines.error(
          `expected ${end}, but found ${quote(rest)}. The count at the top of the section is too small.`,
        );
    }
  }
  for (const name of ['Nodes', 'Elements']) {
    if (!seen.has(name.toLowerCase()))
      throw new FileError(path, undefined, `there is no $${name} section. This is not a whole Gmsh mesh.`);
  }
  const points = flattened(path, reader.xyz);
  return { points, cells: reader.cells, arrays: reader.views.arraysOn(points) };
}
