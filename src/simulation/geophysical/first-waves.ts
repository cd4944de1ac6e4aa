// The first step's beta term acts between and round the vortices, where a first mesh has hardly any vertices. So its pattern is resolved
// before that step. From then on the vorticity that it has made asks for the vertices itself.
import { withPoints } from '../../adapt/found-points.js';
import { planRound } from '../../adapt/round.js';
import type { Domain } from '../../domain/domain.js';
import { boundsOf, centerOf } from '../../geometry/bounds.js';
import { mapField, VORTICITY, type NodalField } from '../../mesh/nodal-field.js';
import type { Triangulation } from '../../mesh/triangulation/triangulation.js';
import type { Beta } from '../../terms/beta.js';
import type { Operator } from '../operators/operator.js';
import type { Remeshing } from '../operators/remeshing.js';
import { clearanceOf } from '../setup/resolving.js';
import type { State } from '../state.js';
import { Kinematics } from '../stepping/kinematics.js';
import { scalesWithPatches } from './scales.js';

/** The name of the pattern on the mesh, which no scalar's can be. */
const WAVES = '/waves';
/** The pattern is what so many steps would add. Each of them then errs by a part of the tolerance. */
const STEPS_AHEAD = 3;
/** Two rounds halve the sides, so this allows a ratio of a million between the margin and a vortex. */
const MOST_ROUNDS = 40;
/** Each patch gets vertices at these multiples of its radius, so that the estimate finds its flow. */
const ROUND_PATCH = [0.45, 1.55];

export class FirstWaves implements Operator {
  constructor(
    private readonly term: Beta,
    private readonly domain: Domain,
    private readonly remeshing?: Remeshing,
  ) {}

  start(first: State, dt: number): State {
    const { remeshing, domain } = this;
    if (!first.patches.isEmpty && (!remeshing || first.mesh.count === 0))
      throw new RangeError(
        'With beta, patches radiate waves, which need a mesh with remeshing. Give the patches to new Simulation, and leave remesh to the accuracy.',
      );
    const scales = scalesWithPatches(first);
    if (!remeshing || !scales) return first;
    const isClear = clearanceOf({ region: domain.region });
    let state = first.with({ mesh: this.withPatchesFound(first, isClear) });
    const { tolerance, scalars = [], ...options } = remeshing.optionsAt(state);
    const targets = [
      ...scalars.map((target) => ({ ...target, tolerance: Infinity })),
      { name: WAVES, tolerance, scales: options.scales ?? scales, isSampled: true },
    ];
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const { mesh } = state;
      const { added } = planRound(mesh.withField(WAVES, this.gainOf(state, STEPS_AHEAD * dt)), {
        ...options,
        scales,
        tolerance: Infinity,
        scalars: targets,
        mayRemove: false,
      });
      const inFluid = added.filter(({ x, y }) => isClear(x, y));
      if (inFluid.length === 0) break;
      state = state.with({ mesh: mesh.edited(inFluid) });
    }
    return state;
  }

  private gainOf(state: State, time: number): NodalField {
    const { mesh, positions } = state;
    const rate = mapField(mesh.field(VORTICITY), ({ length }) => new Float64Array(length));
    this.term.addRate(
      new Kinematics(state, positions, this.domain).flowWith(mesh.fields, new Float64Array(0)),
      rate,
    );
    return mapField(rate, (part) => part.map((value) => time * value));
  }

  private withPatchesFound(
    { mesh, patches }: State,
    isClear: (x: number, y: number) => boolean,
  ): Triangulation {
    if (patches.isEmpty) return mesh;
    const points = patches.contours.flatMap(({ points, radius }) => {
      const [x, y] = centerOf(boundsOf(points));
      return ROUND_PATCH.flatMap((factor) =>
        [0, 1, 2, 3, 4, 5].flatMap((angle) => [
          x + factor * radius * Math.cos(angle),
          y + factor * radius * Math.sin(angle),
        ]),
      );
    });
    return withPoints(
      mesh,
      mesh.periodicity?.wrapped(points) ?? Float64Array.from(points),
      isClear,
      this.remeshing?.options.threads,
    );
  }
}
