// Gmsh's ASCII formats 2.2 and 4.1.
import { LineReader } from './line-reader.js';
import { flattened, triangulated, type MeshData, type NamedValues } from './mesh-data.js';
import { FileError, quote } from './text-file.js';

const CORNERS: Record<number, number> = { 2: 3, 3: 4 };
/** Points, and lines of any order. */
const SKIPPED = [15, 1, 8, 26, 27, 28];
const UNSUPPORTED: Record<number, string> = {
  4: 'tetrahedra',
  5: 'hexahedra',
  6: 'prisms',
  7: 'pyramids',
  9: 'second-order triangles',
  10: 'second-order quadrangles',
  11: 'second-order tetrahedra',
  16: 'second-order quadrangles',
  21: 'third-order triangles',
};

class GmshReader {
  readonly xyz: number[] = [];
  readonly cells: number[][] = [];
  readonly arrays: NamedValues[] = [];
  private readonly indexOf = new Map<number, number>();
  private isBlocked = false;

  constructor(private readonly lines: LineReader) {}

  format(): void {
    const [version, binary] = this.lines.numbers('the version', 2);
    if (binary)
      throw this.lines.error(
        'binary Gmsh files are not supported. Save the mesh as ASCII (Mesh.Binary = 0).',
      );
    this.isBlocked = version === 4.1;
    if (!this.isBlocked && Math.floor(version) !== 2)
      throw this.lines.error(`Gmsh format ${version} is not supported. Save the mesh as 2.2 or 4.1.`);
  }

  nodes(): void {
    const { lines } = this;
    const header = lines.numbers('the number of nodes', this.isBlocked ? 2 : 1);
    const total = lines.count('nodes', header[this.isBlocked ? 1 : 0]);
    if (!this.isBlocked) {
      for (let i = 0; i < total; i++) this.addNode(lines.numbers('a node', 4));
      return;
    }
    for (let block = lines.count('blocks', header[0]); block > 0; block--) {
      const length = lines.count('nodes', lines.numbers('a block of nodes', 4)[3]);
      const tags: number[] = [];
      while (tags.length < length) tags.push(...lines.numbers('a node tag', 1).slice(0, 10_000));
      for (const tag of tags) this.addNode([tag, ...lines.numbers("a node's coordinates", 3).slice(0, 3)]);
    }
    if (this.indexOf.size !== total)
      throw lines.error(`${total} nodes are announced, but ${this.indexOf.size} are listed.`);
  }

  elements(): void {
    const { lines } = this;
    for (let n = lines.count('elements', lines.numbers('the number of elements', 1)[0]); n > 0; n--) {
      if (this.isBlocked) {
        const [, , type, length] = lines.numbers('a block of elements', 4);
        for (let k = lines.count('elements', length); k > 0; k--)
          this.addCell(type, lines.numbers('an element', 2).slice(1));
      } else {
        const row = lines.numbers('an element', 4);
        this.addCell(row[1], row.slice(3 + row[2]));
      }
    }
  }

  nodeData(): void {
    const { lines } = this;
    const tags = (kind: string): string[] =>
      Array.from({ length: lines.count('tags', lines.numbers(`the number of ${kind} tags`, 1)[0]) }, () =>
        lines.next('a tag'),
      );
    const title = (tags('string')[0] ?? 'data').replace(/^"|"$/g, '');
    tags('real');
    const [step, components, length] = tags('integer').map(Number);
    const values = new Float64Array(this.indexOf.size).fill(NaN);
    for (let n = lines.count('values', length); n > 0; n--) {
      const row = lines.numbers("a node's values", 1 + components);
      values[this.nodeAt(row[0])] = row[components];
    }
    if (components !== 1 && components !== 3) return;
    const name = this.arrays.some((array) => array.name === title) ? `${title} at step ${step}` : title;
    const missing = values.findIndex(Number.isNaN);
    const flaw =
      missing < 0
        ? undefined
        : lines.error(`${quote(name)} has no value for node ${[...this.indexOf.keys()][missing]}.`);
    const read = (): Float64Array => {
      if (flaw) throw flaw;
      return values;
    };
    this.arrays.push({ name, read, isVector: components === 3 });
  }

  private addNode([tag, x, y, z]: number[]): void {
    if (this.indexOf.has(tag)) throw this.lines.error(`node ${tag} is listed twice.`);
    this.indexOf.set(tag, this.indexOf.size);
    this.xyz.push(x, y, z);
  }

  private nodeAt(tag: number): number {
    const index = this.indexOf.get(tag);
    if (index === undefined) throw this.lines.error(`node ${tag} is not among the nodes.`);
    return index;
  }

  private addCell(type: number, tags: number[]): void {
    if (SKIPPED.includes(type)) return;
    if (!CORNERS[type])
      throw this.lines.error(
        `${UNSUPPORTED[type] ?? 'elements'} (Gmsh type ${type}) are not supported, only linear triangles and quadrangles.`,
      );
    if (tags.length !== CORNERS[type])
      throw this.lines.error(
        `an element of type ${type} needs ${CORNERS[type]} nodes, but has ${tags.length}.`,
      );
    this.cells.push(tags.map((tag) => this.nodeAt(tag)));
  }
}

export function readGmsh(path: string, text: string): MeshData {
  const lines = new LineReader(path, text);
  const reader = new GmshReader(lines);
  const sections = new Map([
    ['meshformat', reader.format],
    ['nodes', reader.nodes],
    ['elements', reader.elements],
    ['nodedata', reader.nodeData],
  ]);
  const seen = new Set<string>();
  for (let line = lines.tryNext(); line !== undefined; line = lines.tryNext()) {
    if (!line.startsWith('$')) continue;
    // Parametric nodes only have more numbers after their x, y and z.
    const name = line.slice(1).toLowerCase().replace('parametricnodes', 'nodes');
    const read = sections.get(name);
    if (read && name !== 'meshformat' && !seen.has('meshformat'))
      throw lines.error('$MeshFormat must come first.');
    seen.add(name);
    read?.call(reader);
    const end = `$End${line.slice(1)}`;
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
  return {
    points,
    triangles: triangulated(points, reader.cells),
    arrays: reader.arrays,
    hasCellData: seen.has('elementdata') || seen.has('elementnodedata'),
  };
}
