// The equations of motion. Points move with the fluid, and each field c changes by the rate f of its terms. At order 4 the
// vertices' gradients also turn and stretch:
//   dx/dt = u,   dc/dt = f,   d∇c/dt = −(∇u)ᵀ·∇c + ∇f.
// Wall nodes stay on their walls. Their two unknowns advance by the distance that the fluid slides past them, and by the time.
import { hasCirculation } from '../../bodies/geometry/checked-wall.js';
import type { Poses } from '../../bodies/motion/rigid.js';
import type { Sheet } from '../../bodies/sheet/sheet.js';
import type { Domain, Fluid } from '../../domain/domain.js';
import { spacingsOf } from '../../fem/reconstruction/sampled-gradients.js';
import {
  copyOfField,
  VORTICITY,
  type Fields,
  type Gradient,
  type NodalField,
} from '../../mesh/nodal-field.js';
import { nodalForceOf } from '../../terms/body-force.js';
import type { FlowAtVertices, Term } from '../../terms/term.js';
import { betaSupplyRatesOf } from '../balances/beta-supply.js';
import { budgetAfter, budgetLengthOf, supplyRatesOf, type Supply } from '../balances/budget-rates.js';
import { circulationRatesOf, forceSupplyRatesOf, isSuppliedOnMesh } from '../balances/force-supply.js';
import type { MovingUnknowns } from '../moving/moving-unknowns.js';
import type { State } from '../state.js';
import { restingAmong } from '../tracers.js';
import { Kinematics } from './kinematics.js';
import { Unknowns } from './unknowns.js';
import { slideAlongWalls } from './wall-values.js';

/** A state within a step. Its positions are in the fluid, but not yet brought back into a periodic cell. */
interface Stage {
  state: State;
  positions: Float64Array;
  fields: Fields;
}

export interface MotionRules {
  fluid: Fluid;
  moving?: MovingUnknowns;
  /** Which states on the first triangles keep the first fit of the cubics. That costs a little accuracy, and saves more time. */
  keepsFit?: { inStages: boolean; atEnd: boolean };
  /** Whether an operator repairs the mesh after the motion. */
  isRepairedLater?: boolean;
}

/** The way from one state to others, through the unknowns that a time integrator sees. */
export class Motion {
  readonly unknowns: Unknowns;
  /** The last state reached. It hands its storage on to the next. */
  private stage: State;
  /** The last state reached on the first triangles, which hands its storage on likewise. */
  private lastFolded?: State;
  /** The tracers that are in solids. */
  private readonly resting: number[];
  private readonly spacings: Float64Array;
  /** The terms whose supply is integrated over the mesh. */
  private readonly measured: Term[];
  /** The others, whose supply is known in closed form. */
  private readonly conservative: Term[];

  constructor(
    private readonly start: State,
    private readonly domain: Domain,
    private readonly terms: readonly Term[],
    private readonly rules: MotionRules,
  ) {
    const forced = new Set(terms.map(({ field }) => field));
    this.unknowns = new Unknowns(
      start,
      forced,
      budgetLengthOf(start.budget, domain, forced.has(VORTICITY)),
      rules.moving?.firstOf(start),
    );
    this.stage = start;
    this.resting = restingAmong(start.tracers, domain.region.at(start.poses));
    this.measured = terms.filter(({ isConservative }) => !isConservative);
    this.conservative = terms.filter(({ isConservative }) => isConservative);
    this.spacings = this.measured.some(({ isBodyForce }) => !isBodyForce)
      ? spacingsOf(start.mesh)
      : new Float64Array(0);
  }

  readonly rate = (given: Float64Array, out: Float64Array, stage: number, time: number): void => {
    const { unknowns, domain } = this;
    const { state, positions, fields } = stage === 0 ? this.firstStage() : this.stageAt(given, time);
    const { mesh, positionCount } = state;
    const [velocity, rates, ofBudget] = [
      unknowns.positionsIn(out),
      unknowns.fieldsIn(out),
      unknowns.budgetIn(out),
    ];
    const kinematics = new Kinematics(state, positions, domain, velocity);
    out.fill(0, positionCount);
    const { moving } = this.rules;
    if (moving) unknowns.posesIn(out).set(moving.ratesOf(state, kinematics.sheet as Sheet));

    const flow = this.terms.length > 0 && kinematics.flowWith(fields, this.spacings);
    if (flow) this.addTerms(flow, rates, this.measured);
    if (ofBudget.length > 0)
      ofBudget.set([
        ...domain.stream.at(time),
        ...(flow && unknowns.forced.has(VORTICITY) ? this.supplyRatesOf(flow, state, rates) : []),
      ]);
    if (flow) this.addTerms(flow, rates, this.conservative);
    for (const [name, { gradient }] of rates)
      if (gradient) kinematics.addStretching(fields.get(name)?.gradient as Gradient, gradient);

    kinematics.slip?.forEach((speed, node) => velocity.set([speed, 1], 2 * (mesh.wallNodes[0] + node)));
    mesh.tieDuplicates(velocity, 2);
    for (const tracer of this.resting)
      velocity.set([0, 0], positionCount - state.tracers.length + 2 * tracer);
  };

  /** What the terms do to the vorticity of the first state, if any acts on it. */
  firstSupply(): Supply | undefined {
    const { unknowns } = this;
    if (!unknowns.forced.has(VORTICITY)) return undefined;
    const { state, positions, fields } = this.firstStage();
    const flow = new Kinematics(state, positions, this.domain).flowWith(fields, this.spacings);
    const rates = unknowns.fieldsIn(new Float64Array(unknowns.first.length));
    this.addTerms(flow, rates, this.terms);
    return this.supplyOf(flow, state, rates);
  }

  /** The state at the end of the motion. Its mesh is repaired, unless that is left to an operator. */
  stateAt(unknowns: Float64Array, time: number): State {
    return this.placedAt(unknowns, time, Boolean(this.rules.isRepairedLater), true).state;
  }

  private addTerms(flow: FlowAtVertices, rates: Fields, terms: readonly Term[]): void {
    for (const term of terms) term.addRate(flow, rates.get(term.field) as NodalField);
  }

  /** @param rates Those of the terms alone. */
  private supplyOf(flow: FlowAtVertices, state: State, rates: Fields): Supply {
    const rate = copyOfField(rates.get(VORTICITY) as NodalField);
    return { mesh: state.reconstructed(rate).sources, walls: this.wallRatesOf(flow, state) };
  }

  private supplyRatesOf(flow: FlowAtVertices, state: State, rates: Fields): number[] {
    const {
      domain,
      rules: { fluid },
    } = this;
    const exact = fluid.beta ? betaSupplyRatesOf(flow, state, domain, fluid) : [];
    if (!this.measured.some(({ field }) => field === VORTICITY)) return exact;
    return this.measuredRatesOf(flow, state, rates).map((rate, k) => rate + (exact[k] ?? 0));
  }

  private measuredRatesOf(flow: FlowAtVertices, state: State, rates: Fields): number[] {
    const {
      measured: terms,
      domain,
      rules: { fluid },
    } = this;
    const isForceAlone = terms.every(({ field, isBodyForce }) => isBodyForce ?? field !== VORTICITY);
    if (!isForceAlone || !isSuppliedOnMesh(state, domain, fluid))
      return supplyRatesOf(this.supplyOf(flow, state, rates), state, flow.velocity, domain);
    const rate = rates.get(VORTICITY) as NodalField;
    return [...forceSupplyRatesOf(rate, flow, state, domain, fluid), ...this.wallRatesOf(flow, state)];
  }

  /** The rates of the walls' circulations. */
  private wallRatesOf({ fields }: FlowAtVertices, state: State): number[] {
    const {
      terms,
      domain,
      rules: { fluid },
    } = this;
    const walls = domain.region.boundary?.walls ?? [];
    const ofForce =
      walls.length > 0 && terms.some(({ isBodyForce }) => isBodyForce)
        ? circulationRatesOf(state, domain, fluid, nodalForceOf(fluid.scalars, fields))
        : [];
    return walls.map(({ circulation }, wall) => {
      const own = hasCirculation(walls, wall) ? circulation + state.budget.wallFlux[wall] : 0;
      return terms.reduce((sum, term) => sum + (term.circulationRate?.(own) ?? 0), ofForce[wall] ?? 0);
    });
  }

  private firstStage(): Stage {
    const { start, unknowns } = this;
    return {
      state: start,
      positions: unknowns.positionsIn(unknowns.first),
      fields: unknowns.fieldsIn(unknowns.first),
    };
  }

  /**
   * Cubics interpolate as well on skewed triangles, and folded ones cancel by their sign. So at order 4 the stages keep
   * the step's first triangles, and the rates are smooth in time. Only along a slip wall is the shear too great.
   * In a boundary layer flips would join rows that are far apart, so there all orders keep their triangles.
   */
  private stageAt(unknowns: Float64Array, time: number): Stage {
    const { mesh } = this.start;
    const isFree = !this.domain.region.boundary && mesh.parts.regrid === 'always';
    return this.placedAt(unknowns, time, Boolean(mesh.parts.layerCount) || (isFree && mesh.carriesGradients));
  }

  /**
   * A state that keeps the first triangles, however they fold, serves only to be summed. A period may forbid keeping
   * them.
   */
  private placedAt(given: Float64Array, time: number, keepsTriangles: boolean, isEnd = false): Stage {
    const { start, unknowns } = this;
    const { moving, keepsFit } = this.rules;
    const poses = moving?.posesIn(unknowns.posesIn(given), start.poses, time, isEnd) ?? start.poses;
    const { positions, fields } = this.withWallValues(given, poses);
    const carried = moving?.carry(start, poses, positions, this.resting);
    this.domain.region
      .at(poses)
      .confine(unknowns.positionsIn(unknowns.first), positions, start.poses, carried);
    const [points] = start.split(positions);
    const folded = keepsTriangles ? start.mesh.carriedTo(points) : undefined;
    const mesh = (folded ?? this.stage.mesh.movedTo(points, start.mesh)).withFields(fields);
    const budget = budgetAfter(start.budget, unknowns.budgetIn(given));
    const state = start.movedTo(
      positions,
      {
        time,
        mesh,
        poses,
        budget,
        isClose: Boolean(folded && (isEnd ? keepsFit?.atEnd : keepsFit?.inStages)),
      },
      folded && this.lastFolded,
    );
    if (folded) this.lastFolded = state;
    else this.stage = state;
    return { state: moving?.settled(state) ?? state, positions, fields };
  }

  /** Puts the wall nodes back, with the values that have slid to them. */
  private withWallValues(given: Float64Array, poses: Poses): Omit<Stage, 'state'> {
    const { mesh, poses: before } = this.start;
    const { boundary } = this.domain.region.at(before);
    const [first, end] = mesh.wallNodes;
    const hasWalls = boundary && end > first;
    const fields = this.unknowns.ownFieldsIn(given, { sharesKept: !hasWalls });
    if (!hasWalls) return { positions: this.unknowns.positionsIn(given), fields };
    const positions = this.unknowns.positionsIn(given).slice();
    const advance = (index: number): number => given[2 * first + index] - mesh.points[2 * first + index];
    const distances = new Float64Array(end - first).map((_, node) => advance(2 * node));
    slideAlongWalls(boundary, mesh.wallNodes, this.firstStage().fields, fields, {
      distances,
      time: advance(1),
      places: mesh.points.subarray(2 * first, 2 * end),
      turns: poses.map(({ position }, wall) => position[2] - before[wall].position[2]),
    });
    positions.set(mesh.points.subarray(2 * first, 2 * end), 2 * first);
    return { positions, fields };
  }
}
