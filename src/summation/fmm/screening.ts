// The FMM under a deformation radius R, as the host sees it.
import { conicalRule } from '../../numerics/conical-rule.js';
import { besselK, EULER_GAMMA, k0Remainder, remainderTerm } from '../../numerics/modified-bessel.js';
import type { Pointer } from '../../wasm/module.js';
import { radialTable } from '../../wasm/radial-table.js';
import type { CellTree } from './cell-tree.js';
import type { FmmWorkspace } from './kernels.js';

/** The tables start at r = 3e-8·R, below which the remainder is rounding. */
const LOWEST_OCTAVE = -50;
/** The sources reach at most this many radii. Past that the logarithm and the remainder would cancel by more than the tolerance. */
export const MOST_RADII = 1e4;
/** The smallest error that rounding lets the sum keep to. */
const TIGHTEST = 1e-13;

/** The width of a leaf, which as a rule leaves room for its triangles within the widest cell that has a series. */
export const leafWidthFor = (deformationRadius = Infinity): number => 3 * deformationRadius;

/** The bits of the single-precision coefficients of P and Q in assembly/screened-singles.ts. */
const POLYNOMIALS = new Uint32Array(
  Float32Array.from(
    ([0, 1, 2] as const).flatMap((derivative) =>
      [1, 2, 3, 4, 5].flatMap((k) => remainderTerm(k, derivative)),
    ),
  ).buffer,
);

/** The `Term` of assembly/screened-edges.ts for the power k. */
function edgeTermOf(k: number): number[] {
  const [[f, fLog], [h, hLog]] = [remainderTerm(k, 0), remainderTerm(k + 1, 1)].map((pair) =>
    pair.map((part) => part * 4 ** k),
  );
  const over = 1 / (2 * (k + 1));
  return [1 / (2 * k + 1), (2 * k) / (2 * k + 1), h, hLog, f, fLog, over * (f + over * fLog), over * fLog];
}

let edgeTerms: number[] | undefined;
let tables: Float64Array[] | undefined;

function tablesFor({ kernels }: FmmWorkspace): Float64Array[] {
  if (tables) return tables;
  const radial = (of: (squared: number) => number, high: number, tolerance: number): Float64Array =>
    radialTable(of, { low: LOWEST_OCTAVE, high, isSmooth: true, tolerance, negligible: 0 });
  const highest = Math.ceil(2 * Math.log2(4 * MOST_RADII));
  const factors = [1, 0];
  for (let n = 1; n < kernels.maxOrder.value + 12; n++)
    factors.push(factors[2 * n - 2] / n, 1 / (n * (n + 1)));
  return (tables = [
    radial((s) => besselK(0, Math.sqrt(s)), 12, 1e-11),
    radial((s) => (Math.sqrt(s) * besselK(1, Math.sqrt(s))) / 2, 12, 1e-11),
    radial((s) => k0Remainder(s, 0), highest, 1e-14),
    radial((s) => k0Remainder(s, 1), highest, 1e-14),
    radial((s) => k0Remainder(s, 2), highest, 1e-9),
    Float64Array.from(factors),
    Float64Array.from(Array.from({ length: kernels.largestRule.value }, (_, i) => conicalRule(i + 1)).flat()),
  ]);
}

/** @param extent That of the sources. */
export function checkRadiiAcross(extent: number, deformationRadius: number): void {
  if (extent > MOST_RADII * deformationRadius)
    throw new RangeError(
      `The vorticity spans ${(extent / deformationRadius).toPrecision(2)} times the deformationRadius of ${deformationRadius}, past the limit of ${MOST_RADII}. Check its units.`,
    );
}

/** The relative error that rounding may have in the parts of the field, however they cancel. */
export function roundingToleranceOf(tolerance: number, extent: number, deformationRadius: number): number {
  checkRadiiAcross(extent, deformationRadius);
  return Math.max(TIGHTEST, tolerance / (1 + extent / (4 * deformationRadius)));
}

/**
 * Gives a gathered tree its screening, and returns the scale of its field. Smooth vorticity of size ℓ ≫ R moves at only R/ℓ of the speed
 * that its parts induce, and that ratio is also the one between their screened and their plain field.
 */
export function startScreening(
  space: FmmWorkspace,
  plan: Pointer,
  tree: CellTree,
  deformationRadius: number,
  tolerance: number,
): number {
  const { kernels } = space;
  const addresses = [
    ...tablesFor(space).map((table) => space.copyReals(table)),
    space.allocate(tree.cellCount * kernels.screenedCellBytes.value),
    space.copyIndices(POLYNOMIALS),
    space.copyReals(
      (edgeTerms ??= Array.from({ length: kernels.mostEdgeTerms.value }, (_, i) => edgeTermOf(i + 1)).flat()),
    ),
  ];
  const offset = Math.log(2 * deformationRadius) - EULER_GAMMA;
  kernels.setScreening(
    plan,
    space.allocate(kernels.screeningBytes.value),
    1 / deformationRadius,
    offset,
    space.copyIndices(addresses),
  );
  const ofParts = kernels.screenedScale(plan);
  return ofParts * Math.max(TIGHTEST / tolerance, ofParts / kernels.fieldScale(tree.pointer) || 0);
}

/** Turns the Laurent moments into screened ones, within the error that one interaction may have. */
export function screenTree(space: FmmWorkspace, plan: Pointer, tree: CellTree, budget: number): void {
  space.kernels.setBudget(plan, budget);
  space.run('screenCells', tree.subtreeCount, plan, tree.subtrees);
  for (const cell of tree.topCells) space.kernels.screenCell(plan, cell, space.scratchOf(0));
}
