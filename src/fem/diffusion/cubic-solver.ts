import type { SumSettings } from '../../wasm/sum-options.js';
import type { HermiteMesh } from '../reconstruction/hermite.js';
import { diffuseCubic, type CubicDiffused } from './diffuse-cubic.js';
import type { WallConditions } from './wall-conditions.js';

/** How all of a flow's fields diffuse on cubic elements. */
export class CubicSolver {
  /**
   * @param mayHalve Whether a step that fails is tried in halves. Smooth data seems rough in a long step, but not in
   * its halves, whose stages differ by a quarter as much. At a jump they differ as before.
   */
  constructor(
    readonly summation: SumSettings,
    private readonly mayHalve: boolean,
  ) {}

  /** Nothing if the data is too rough for cubics. */
  diffused(mesh: HermiteMesh, nuT: number, walls: WallConditions): CubicDiffused | undefined {
    const whole = diffuseCubic(mesh, nuT, walls, this.summation);
    return whole || !this.mayHalve || walls.loads || walls.changes ? whole : this.inHalves(mesh, nuT, walls);
  }

  private inHalves(mesh: HermiteMesh, nuT: number, walls: WallConditions): CubicDiffused | undefined {
    const { summation } = this;
    const first = diffuseCubic(mesh, nuT / 2, walls, summation);
    if (!first) return undefined;
    const { values: vorticity, gradient } = first.field;
    const second = diffuseCubic(
      { ...mesh, vorticity, gradient, known: undefined },
      nuT / 2,
      walls,
      summation,
    );
    return (
      second && {
        field: second.field,
        wallFlux: second.wallFlux.map((flux, node) => flux + first.wallFlux[node]),
        wallMeans: second.wallMeans.map((mean, node) => (mean + first.wallMeans[node]) / 2),
      }
    );
  }
}
