// The kinds of source, and the three things that the trees ask of each.
import { cubicMoments } from './cubic-moments';
import { addCubics } from './cubic-near';
import { Plan } from './plan';
import { addRemainder } from './screened-quadrature';
import { addSegments, describeSegment, segmentMoments } from './segments';
import { describeTriangle, triangleMoments } from './triangle-moments';
import { addTriangles } from './triangle-near';
import { addVortices, describeVortex, vortexMoments } from './vortices';

/** Fills an element's item, and returns whether it is kept. */
export function describeElement(plan: Plan, element: i32): bool {
  if (plan.corners === 1) return describeVortex(plan, element);
  return plan.corners === 3 ? describeTriangle(plan, element) : describeSegment(plan, element);
}

/** Sets a leaf's disc and moments, and returns the strength of its strongest element. */
export function leafMoments(plan: Plan, index: i32, moments: usize, scratch: usize): f64 {
  const cell = plan.sources.cell(index);
  if (plan.bubbles) return cubicMoments(plan, index, moments, scratch);
  if (plan.corners === 1) return vortexMoments(plan, cell, moments);
  return plan.corners === 3
    ? triangleMoments(plan, cell, moments, scratch)
    : segmentMoments(plan, cell, moments, scratch);
}

/** Adds a leaf's exact field at the targets in `subset`. */
export function addLeaf(plan: Plan, cell: i32, subset: usize, count: i32, scratch: usize): void {
  let unscreened = u32.MAX_VALUE;
  if (plan.bubbles) addCubics(plan, cell, subset, count, scratch);
  else if (plan.corners === 3) unscreened = addTriangles(plan, cell, subset, count, scratch);
  else if (plan.corners === 2) addSegments(plan, plan.sources.cell(cell), subset, count, scratch);
  else addVortices(plan, plan.sources.cell(cell), subset, count, scratch);
  if (plan.screening && unscreened) addRemainder(plan, cell, unscreened, subset, count, scratch);
}
