// What every thread needs to know about one evaluation, and the private memory of each thread.
import { Screening } from './screening';
import { Cell, MAX_DEPTH, Tree } from './tree';

export const MAX_ORDER = 48;
export const MAX_LEAF = 32;
export const MAX_TARGET_LEAF = 64;

@unmanaged
export class Plan {
  sources: Tree;
  targets: Tree;
  /** Blobs differ from point vortices within this distance, as their radial table says. */
  core: f64;
  table: usize;
  /** The budget holds out to this distance beyond the sources, and falls from there on. */
  span: f64;
  /** Whether a clockwise triangle counts negatively, as one that a flow has folded over must. */
  signed: bool;
  points: usize;
  /** The points of one element: 3 for triangles, 2 for segments, 1 for vortices. */
  corners: i32;
  /** For triangles ω at each point; for vortices their circulations; for segments the complex density at both ends of each. */
  values: usize;
  /** Point indices, `corners` an element. */
  elements: usize;
  /** For cubic triangles: their bubbles, the address of each cell's leaf, and where the address of the next free byte for those stands. */
  bubbles: usize;
  leaves: usize;
  leafData: usize;
  /** The table of `setMomentFactors`. */
  factors: usize;
  /** The relative error that rounding may have. */
  tolerance: f64;
  /** One over a power of two near the sources' extent. Lengths are exact in that unit, and their squares fit in single precision. */
  overUnit: f64;
  /** `order` scaled moments for each source cell. */
  moments: usize;
  output: usize;
  /** Where the rate of strain goes, if it is wanted: ∂u/∂x and (∂u/∂y + ∂v/∂x)/2 at each target. */
  strain: usize;
  /** Where ψ goes, if it is wanted beside those. Only screened cubics give it. */
  stream: usize;
  order: i32;
  /** Whether the output is the stream function, not the velocity. */
  potential: bool;
  /** Differs between evaluations, so that nothing cached by an earlier one is used. */
  stamp: i32;
  /** The error allowed to one interaction, in T. */
  budget: f64;

  /** The shift of each image of the sources that the descent visits. The free plane has one, of zero. */
  shifts: usize;
  imageCount: i32;
  /** The list that stands above the root of the targets: the root of the sources, with each of those images. */
  roots: usize;
  /** The Taylor series of the other images, or 0, the disc that it is scaled to, and their Φ at its centre. */
  farTaylor: usize;
  farDisc: Cell;
  farPotential: f64;

  /** Only triangles under a deformation radius have it. */
  screening: Screening;

  /** The offset of the sums of Φ in the scratch block. */
  get potentials(): usize {
    return this.potential ? SUMS : POTENTIALS;
  }

  momentsOf(cell: i32): usize {
    return this.moments + usize(cell) * (usize(this.order) << 4);
  }
}

/** Source cells, each with its image, that one level of the descent may hand to the next. */
export const LIST_CAPACITY = 1024;
export const CACHE_SLOTS = 512;
export const SLOT_BYTES = 64 + MAX_LEAF * 3 * (16 + 48);

// Byte offsets in a thread's scratch block.
const EXPANSION_BYTES = (MAX_ORDER + 8) * 16;
const TARGET_BYTES = (MAX_TARGET_LEAF + 4) * 16;
export const WORK = 0;
export const PLACES = WORK + EXPANSION_BYTES;
export const SUMS = PLACES + TARGET_BYTES;
/** The sums of ∂T/∂z. */
export const DERIVATIVES = SUMS + TARGET_BYTES;
/** The sums of Φ, if it is wanted beside T. Their imaginary parts mean nothing. */
export const POTENTIALS = DERIVATIVES + TARGET_BYTES;
export const CORNERS = POTENTIALS + TARGET_BYTES;
export const VALUES = CORNERS + MAX_LEAF * 3 * 16;
export const POINT_INDICES = VALUES + MAX_LEAF * 3 * 8;
export const LOGS = POINT_INDICES + MAX_LEAF * 3 * 4;
export const TABLES = LOGS + (MAX_LEAF * 3 + 1) * 80;
export const SUBSETS = TABLES + 40960;
export const SUBSET_BYTES = 2 * (MAX_TARGET_LEAF + 8) * 4;
export const LEVELS = SUBSETS + (MAX_DEPTH + 2) * SUBSET_BYTES;
export const LEVEL_BYTES = 32 + EXPANSION_BYTES + LIST_CAPACITY * 8;
export const CACHE = LEVELS + (MAX_DEPTH + 2) * LEVEL_BYTES;
export const SCRATCH_BYTES = CACHE + CACHE_SLOTS * SLOT_BYTES;
