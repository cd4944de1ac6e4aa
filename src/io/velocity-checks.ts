// What a file's velocity says against the way in which the file was read.
import { circulationRound } from '../mesh/curl.js';
import { signedArea, type Mesh } from '../mesh/mesh.js';
import { counted, quote } from './file-error.js';
import type { MeshData } from './mesh-data.js';
import { readVelocity, velocitiesAmong, type Source } from './source.js';

/** A correlation with the curl below this is no accident of noise. */
const OPPOSED = -0.5;

/** Warnings about a mesh whose first points are the file's, and whose `values` came from `source`. */
export function velocityWarnings(
  data: MeshData,
  source: Source,
  values: Float64Array[],
  mesh: Mesh,
): string[] {
  const found =
    source.quantity === 'velocity' ? [zeroWarning(source, values, mesh)] : [signWarning(data, source, mesh)];
  return found.filter((warning) => warning !== undefined);
}

/** A wall's zeros lie on a line. Whole triangles of them are more often missing data. */
function zeroWarning({ arrays }: Source, [u, v]: Float64Array[], { triangles }: Mesh): string | undefined {
  if (arrays[0].onCells) return undefined;
  const isZero = (e: number): boolean => u[triangles[e]] === 0 && v[triangles[e]] === 0;
  const still = new Set<number>();
  for (let e = 0; e < triangles.length; e += 3)
    if (isZero(e) && isZero(e + 1) && isZero(e + 2)) for (let k = e; k < e + 3; k++) still.add(triangles[k]);
  if (still.size < 4) return undefined;
  return `${counted(still.size)} neighbouring vectors are exactly zero, and were taken as measured. If they mark missing data, replace them with NaN.`;
}

/** Programs that work on images, with y pointing down, may write the vorticity with the other sign. */
function signWarning(
  data: MeshData,
  source: Source,
  { points, vorticity, triangles }: Mesh,
): string | undefined {
  const [velocity] = velocitiesAmong(data.arrays);
  if (!velocity || velocity[0].onCells || velocity.includes(source.arrays[0])) return undefined;
  let u: Float64Array, v: Float64Array;
  try {
    [u, v] = readVelocity(velocity);
  } catch {
    // A flaw in a column that is not needed does no harm.
    return undefined;
  }
  let [product, curlSquared, givenSquared] = [0, 0, 0];
  for (let e = 0; e < triangles.length; e += 3) {
    const [a, b, c] = [triangles[e], triangles[e + 1], triangles[e + 2]];
    const area = signedArea(points, a, b, c);
    const [curl, given] = [
      circulationRound(points, u, v, a, b, c) / area,
      (vorticity[a] + vorticity[b] + vorticity[c]) / 3,
    ];
    if (!Number.isFinite(curl)) continue;
    product += area * curl * given;
    curlSquared += area * curl * curl;
    givenSquared += area * given * given;
  }
  if (!(product < OPPOSED * Math.sqrt(curlSquared * givenSquared))) return undefined;
  const names = velocity.map(({ name }) => quote(name)).join(' and ');
  return `${quote(source.arrays[0].name)} was taken as it stands, but its sign is opposite to the curl of ${names}, so the flow will turn the other way. Give the velocity option to take the curl.`;
}
