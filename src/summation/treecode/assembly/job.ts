// What every thread needs to know about one sum. Points always have three coordinates; in the plane z is 0.

/** With d = target − source, weights q or w, and tabulated radial functions g, g′ and g″: */
export const SCALAR = 0; // q·g
export const SCALAR_GRADIENT = 1; // q·g, then q·g′·d
export const CURL = 2; // g′·d × w
export const CURL_GRADIENT = 3; // that, then its derivatives along x, y and z
export const TENSOR = 4; // g′·w + g″·(w·d)·d
export const CALLBACK = 5; // the host's function

export const PARTICLE_CLUSTER = 0;
export const LEAF_CLUSTER = 1;
export const CLUSTER_CLUSTER = 2;

@unmanaged
export class Cluster {
  x: f64;
  y: f64;
  z: f64;
  /** Half the sides of its box. */
  halfX: f64;
  halfY: f64;
  halfZ: f64;
  radius: f64;
  /** The likely size of its moments, and the sum of its weights' magnitudes. */
  strength: f64;
  total: f64;
  energy: f64;
  /**
   * How much smaller than the cluster's radius is the radius by which its moments fall off. Tetrahedra reach far only
   * with their thin corners.
   */
  slack: f64;
  first: i32;
  count: i32;
  child: i32;
  childCount: i32;
  /** A source's moments or proxy points; a target's local series. 0 if it has none. */
  series: usize;
  proxyCount: i32;
  /** Series are made from two sources at a time. This one waits for a partner, with the order that it needs. */
  waiting: usize;
  waitingOrder: i32;
  /** The highest order in a target's series; −1 while it is empty. */
  localOrder: i32;
}
export const CLUSTER_BYTES = 128;

/** All fields are f64, so that the host writes them alike. */
@unmanaged
export class Job {
  form: f64;
  /** Numbers for each source's weight, and for each target's result. */
  channels: f64;
  outputs: f64;
  /** x, y, z and the weight of each source, in tree order; x, y, z of each target; their results. */
  sources: f64;
  targets: f64;
  results: f64;
  sourceClusters: f64;
  targetClusters: f64;
  /** Tables of g, g′, g″ and the recurrence's companion; and the kernel's size in each octave of r² from `lowOctave` on. */
  potential: f64;
  slope: f64;
  secondDerivative: f64;
  companion: f64;
  envelope: f64;
  lowOctave: f64;
  /** Set when two points are apart but closer than the tables reach. */
  tooClose: f64;
  traversal: f64;
  /** Whether each pair counts once, toward the total energy. */
  mutual: f64;
  /** Whether clusters are interpolated, and not expanded. */
  barycentric: f64;
  /** The Taylor order or the interpolation degree; with budgets, the highest. */
  order: f64;
  theta: f64;
  /** The errors allowed to one interaction; 0 for a fixed order. */
  valueBudget: f64;
  gradientBudget: f64;
  /** Clusters closer than this, or together wider than that, are never approximated. */
  core: f64;
  widest: f64;
  /** Boxes farther apart than this are passed over. */
  cutoff: f64;
  /** The recurrence, as in taylor.ts. */
  nu: f64;
  deltaSquared: f64;
  source: f64;
  fromA: f64;
  fromB: f64;
  /** Tables of the multi-indices, as in treecode/terms.ts. */
  terms: f64;
  counts: f64;
  sums: f64;
  dimension: f64;
  /** The same as `sums` for the terms that harmonic.ts keeps; 0 unless the kernel is 1/r. */
  harmonicSums: f64;
  /** If the sources stand for tetrahedra: x, y, z and ω of each vertex; four vertices for each; its volume and radius. */
  vertices: f64;
  corners: f64;
  sizes: f64;
  /** The fraction of its own velocity by which any of them may err, whatever the budget. */
  pairError: f64;

  get stride(): usize {
    return (3 + usize(this.channels)) << 3;
  }

  /** The highest derivative of the potential that the results need. */
  get derivatives(): i32 {
    return this.form === SCALAR ? 0 : this.form === CURL_GRADIENT ? 2 : 1;
  }

  sourceAt(index: i32): usize {
    return usize(this.sources) + usize(index) * this.stride;
  }

  cornerOf(source: i32, corner: i32): usize {
    return (
      usize(this.vertices) + usize(load<i32>(usize(this.corners) + (usize(4 * source + corner) << 2))) * 48
    );
  }

  volumeOf(source: i32): f64 {
    return load<f64>(usize(this.sizes) + (usize(source) << 4));
  }

  radiusOf(source: i32): f64 {
    return load<f64>(usize(this.sizes) + (usize(source) << 4), 8);
  }

  resultAt(index: i32): usize {
    return usize(this.results) + ((usize(index) * usize(this.outputs)) << 3);
  }
}

export function clusterAt(clusters: f64, index: i32): Cluster {
  return changetype<Cluster>(usize(clusters) + usize(index) * CLUSTER_BYTES);
}

export function addReal(array: usize, index: i32, value: f64): void {
  const place = array + (usize(index) << 3);
  store<f64>(place, load<f64>(place) + value);
}

// Byte offsets in a thread's scratch block. A series has at most this many terms, each a vector.
const SERIES_BYTES = 2400 * 16;
export const COEFFICIENTS = 0;
export const COMPANIONS = COEFFICIENTS + SERIES_BYTES;
export const MONOMIALS = COMPANIONS + SERIES_BYTES;
export const SUMS = MONOMIALS + SERIES_BYTES;
export const SMALL = SUMS + 3 * SERIES_BYTES;
export const PARTICLE = SMALL + 1024;
export const WAITING = PARTICLE + 2 * SERIES_BYTES;
export const SCRATCH_BYTES = WAITING + 4096;
