// What terms ask of the steps, and the warnings for one that acts where the mesh ends, or that amplifies errors.
import type { Domain } from '../../domain/domain.js';
import { VORTICITY } from '../../mesh/nodal-field.js';
import { hullOf } from '../../mesh/triangulation/hull.js';
import { Triangulation } from '../../mesh/triangulation/triangulation.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import { rounded } from '../../numerics/checks.js';
import type { FieldsAtVertices, Term } from '../../terms/term.js';
import type { MovedStep, Operator } from '../operators/operator.js';
import type { State } from '../state.js';

/** A fixed step of this many times a term's time scale errs by 1% with RK4, and one of 2.8 is unstable. */
const TOO_LONG = 1;
/** A change on the hull of this fraction of a step's largest earns a warning. What lies beyond the hull is about as strong as on it, and covers far more area. */
const NOTABLE_ON_HULL = 0.01;
/** The tail of a front errs by about a thousandth of the accuracy, so after growth by this factor its error is past the accuracy. */
const NOTABLE_GROWTH = 1000;

const fieldsAt = (time: number, mesh: Triangulation): FieldsAtVertices => ({
  time,
  mesh,
  points: mesh.points,
  fields: mesh.fields,
});

export class TermLimits implements Operator {
  constructor(
    private readonly terms: readonly Term[],
    private readonly domain: Domain,
  ) {}

  /** A core turns at half its vorticity. */
  fastestRate(state: State): number {
    return 2 * this.rateOf(state);
  }

  longestStep(state: State): number {
    return 1 / this.rateOf(state);
  }

  afterMotion(state: State, step: MovedStep): State {
    this.checkStep(step);
    this.checkHulls(step);
    return this.terms.reduce((sum, term) => this.withGrowth(sum, term, step), state);
  }

  /** Adds up how far a term has amplified whatever is faint, and so the errors there. */
  private withGrowth(state: State, term: Term, { start: { time, mesh }, dt, warn }: MovedStep): State {
    const rate = term.faintGrowthRate?.(fieldsAt(time, mesh));
    if (!rate) return state;
    const key = `growth:${term.name}`;
    const exponent = Math.max(0, (state.stored[key] ?? 0) + rate * dt);
    if (exponent > Math.log(NOTABLE_GROWTH))
      warn(
        key,
        `By time ${rounded(time + dt)} ${term.name} has made faint values grow ${NOTABLE_GROWTH}-fold, and their errors with them. A front that runs into them may be far off from now on. Compare a run at a smaller value of accuracy, or make the rate zero below a threshold.`,
      );
    return state.with({ stored: { [key]: exponent } });
  }

  private checkStep({ start, dt, isChosen, warn }: MovedStep): void {
    const rate = isChosen ? 0 : this.rateOf(start);
    if (rate * dt > TOO_LONG)
      warn(
        'termStep',
        `The time step of ${rounded(dt)} is too long for ${this.terms.map(({ name }) => name).join(' and ')}. Use a dt of at most ${Number((0.25 / rate).toPrecision(2))}, or leave it to the accuracy.`,
      );
  }

  private checkHulls(step: MovedStep): void {
    const { start } = step;
    const { region, periodicity } = this.domain;
    if (region.isBounded || periodicity || start.mesh.count === 0 || start.mesh.parts.regrid !== 'always')
      return;
    // Terms on one field cannot be told apart here, and one with a source is the likelier cause.
    for (const field of new Set(this.terms.map((term) => term.field))) {
      const own = this.terms.filter((term) => term.field === field);
      this.checkHull(own.find(({ source }) => source) ?? (own.at(-1) as Term), step);
    }
  }

  private rateOf({ time, mesh }: State): number {
    return this.terms.reduce((sum, term) => sum + term.fastestRate(fieldsAt(time, mesh)), 0);
  }

  /** A field that does not vanish on the hull has had its own warning, so without a source only a change out of proportion counts. */
  private checkHull({ name, field, source, isConservative }: Term, { start, moved, warn }: MovedStep): void {
    const remedy = isConservative
      ? 'The mesh grows with the waves only under remeshing, and up to remesh.maxVertices. Give accuracy, and leave remesh to it.'
      : `In the open plane it must vanish far from the ${field === VORTICITY ? 'vorticity' : 'pattern'} and its bounds.`;
    const before = start.mesh.field(field).values;
    const change = moved.mesh.field(field).values.map((value, v) => value - before[v]);
    const hull = hullOf(start.mesh);
    const fractionOnHull = (values: Float64Array): number =>
      largestMagnitude(hull.map((vertex) => values[vertex])) / largestMagnitude(values) || 0;
    if (fractionOnHull(change) > NOTABLE_ON_HULL + (source ? 0 : fractionOnHull(before)))
      warn(
        `edge ${name}`,
        `${name} acts at the edge of the mesh, and what it would do beyond is left out. ${remedy}`,
      );
  }
}
