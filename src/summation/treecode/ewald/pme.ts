// Smooth particle-mesh Ewald (Essmann et al. 1995). Of all grids and orders, it takes the cheapest that meets the error.
import type { Constant, Exports, Pointer } from '../../../wasm/module.js';
import { openSpace } from '../module.js';
import { CellLists, type ListKernels } from './cell-lists.js';
import type { Cell, Ewald, Plan } from './cell.js';
import { convolve, type Mesh } from './convolution.js';

type TaskName = 'sumLayer' | 'spreadCharges' | 'gatherForces';

interface Kernels extends Exports<TaskName>, ListKernels {
  Splines_bytes: Constant;
  setSplines(splines: Pointer, lists: Pointer, grid: Pointer, side: number, order: number): void;
}

const SIDES = [8, 16, 32, 64, 128, 256];
const ORDERS = [4, 6, 8, 10, 12, 16];
/** The costs in nanoseconds of a pair within the cutoff, of a charge's node, and of a node of the grid. */
const [PAIR_COST, NODE_COST, GRID_COST] = [18, 3, 80];
/** The values of α times the grid's spacing that are tried, from the largest down. */
const COARSENESS = Array.from({ length: 120 }, (_, i) => 0.97 ** i);

/**
 * The root mean square force error of randomly placed charges, over q²·√(ρα). A wave k along an axis has an alias at
 * k − 2π/h, whose amplitude is smaller by the ratio of their wavenumbers to the power of the order.
 */
function aliasError(order: number, alphaH: number): number {
  const [step, sampling] = [0.25, (2 * Math.PI) / alphaH];
  let sum = 0;
  for (let k = step / 2; k < 14; k += step) {
    const alias = Math.max(k, sampling - k);
    // The squared Green's function, integrated across the axis.
    const across = (16 * Math.PI ** 3 * Math.exp((-k * k) / 2)) / (k * k * (2 + (k * k) / 2));
    sum += across * (k / alias) ** (2 * order) * (k * k + alias * alias) * step;
  }
  return Math.sqrt((6 * sum) / (2 * Math.PI) ** 3);
}

let aliasErrors: number[][] | undefined;

function particleMesh(
  cell: Cell,
  mesh: Mesh,
  alpha: number,
  cutoff: number,
  error: number,
  withForces: boolean,
  threads?: number,
): Ewald {
  const { count } = cell;
  const { side, order } = mesh;
  const space = openSpace<TaskName, Kernels>(count, threads);
  const result = { energy: 0, forces: new Float64Array(3 * count), virial: new Float64Array(9) };
  const lists = new CellLists(space, cell, alpha, cutoff, error);
  lists.addPairs(result);

  const nodes = side * side * (side + order);
  const [splines, gridAt] = [space.kernels.Splines_bytes.value, 8 * nodes].map((bytes) =>
    space.allocate(bytes),
  );
  space.kernels.setSplines(splines, lists.pointer, gridAt, side, order);
  const grid = space.reals(gridAt, nodes).fill(0);
  space.run('spreadCharges', 1, splines, count);
  convolve(grid, mesh, alpha, result, withForces);
  if (withForces) space.runOver('gatherForces', count, splines);
  lists.copyForces(result.forces);
  return result;
}

export function pmePlan(cell: Cell, error: number): Plan {
  const errors = (aliasErrors ??= ORDERS.map((order) => COARSENESS.map((each) => aliasError(order, each))));
  let best: Plan | undefined;
  for (const side of SIDES) {
    if (best && GRID_COST * side ** 3 > best.cost) break;
    for (const [i, order] of ORDERS.entries()) {
      const alphaH = COARSENESS.find((each, k) => {
        // The grid must hold every wave that counts. Those left out all pull the virial one way.
        if (each * side * cell.decayFor(error, 3.5 / (each * side)) > Math.PI * (side / 2 - 1)) return false;
        // A charge also feels the aliases of its own field.
        const perSpacing = each * side * cell.spacing;
        return (
          errors[i][k] *
            Math.sqrt(
              perSpacing *
                (cell.relativeDensityAt(3 / (each * side)).ofErrors + cell.kurtosis * perSpacing ** 3),
            ) <=
          error
        );
      });
      if (!alphaH) continue;
      const alpha = alphaH * side;
      const decay = cell.decayFor(error, 3.5 / alpha);
      const cutoff = decay / alpha;
      const cost =
        PAIR_COST * cell.pairsWithin(cutoff) + NODE_COST * cell.count * order ** 3 + GRID_COST * side ** 3;
      const mesh = {
        side,
        order,
        highestMode: Math.min(side / 2 - 1, Math.ceil((alpha * decay) / Math.PI) + 1),
      };
      if (!best || cost < best.cost)
        best = {
          cost,
          run: (withForces, threads) => particleMesh(cell, mesh, alpha, cutoff, error, withForces, threads),
        };
    }
  }
  return best as Plan;
}
