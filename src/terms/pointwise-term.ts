// A term whose rate is a function of the flow at one point. The rate's gradient is taken by finite differences, along the
// tangent planes of the velocity and the fields, which is the chain rule.
import { gradientAt } from '../fem/reconstruction/sampled-gradients.js';
import type { Bounds } from '../geometry/bounds.js';
import { VORTICITY, type NodalField } from '../mesh/nodal-field.js';
import { largestMagnitude } from '../numerics/arrays.js';
import { checkFinite, MAX_MAGNITUDE } from '../numerics/checks.js';
import { failureOf } from '../numerics/user-function.js';
import type { FlowPoint, Forcing } from './forcing.js';
import type { FieldsAtVertices, FlowAtVertices, SourceTerm, Term } from './term.js';

/** The fluid where nothing has disturbed it. */
export interface Ambient {
  streamAt(time: number): ArrayLike<number>;
  /** The lengths of any period along x and y. */
  period?: readonly number[];
  /** The mesh holds each scalar's difference from its level. */
  scalars: readonly { name: string; level: number }[];
}

/** A field is changed by this fraction of its size to find how fast the rate answers. Rounding is then still far smaller. */
const NUDGE = 1e-6;

/** A value below this fraction of its field's peak is faint, and mostly error. */
const FAINT = 1e-3;

const isOutside = ([minX, minY, maxX, maxY]: Bounds, x: number, y: number): boolean =>
  x < minX || x > maxX || y < minY || y > maxY;

export class PointwiseTerm implements Term {
  readonly source: SourceTerm;
  private readonly levels: Map<string, number>;

  /** @param name The option's name, for messages. */
  constructor(
    readonly name: string,
    readonly field: string,
    private readonly forcing: Forcing,
    private readonly ambient: Ambient,
  ) {
    const { bounds } = forcing;
    this.levels = new Map([
      [VORTICITY, 0],
      ...ambient.scalars.map(({ name, level }) => [name, level] as const),
    ]);
    this.source = {
      name,
      bounds,
      at: (time) => {
        const sample = this.emptyRateAt(time);
        return (givenX, givenY) => {
          const [x, y] = [this.imageOf(givenX, 0), this.imageOf(givenY, 1)];
          return bounds && isOutside(bounds, x, y) ? 0 : sample(x, y);
        };
      },
    };
  }

  addRate(flow: FlowAtVertices, { values, gradient }: NodalField): void {
    const rateNear = this.ratesIn(flow);
    for (let v = 0; v < values.length; v++) {
      const rate = rateNear(v, 0, 0);
      values[v] += rate;
      if (!gradient || flow.spacings[v] === Infinity) continue;
      const [byX, byY] = gradientAt(
        (dx, dy) => (dx || dy ? rateNear(v, dx, dy) : rate),
        0,
        0,
        flow.spacings[v],
      );
      gradient[0][v] += byX;
      gradient[1][v] += byY;
    }
  }

  /** |∂rate/∂field|. From rest, a rate f of the vorticity turns the fluid through about a radian in the time 2/√f. */
  fastestRate(state: FieldsAtVertices): number {
    const { rates, slopes } = this.linearised(state);
    return Math.max(
      largestMagnitude(slopes),
      this.field === VORTICITY ? Math.sqrt(largestMagnitude(rates)) : 0,
    );
  }

  faintGrowthRate(state: FieldsAtVertices): number {
    const { rates, slopes } = this.linearised(state);
    const { values } = state.fields.get(this.field) as NodalField;
    const faint = FAINT * largestMagnitude(values);
    const ofFaint = slopes.filter(
      (slope, v) => Math.abs(values[v]) < faint && Math.abs(rates[v]) <= 2 * faint * Math.abs(slope),
    );
    return ofFaint.reduce((most, slope) => Math.max(most, slope), ofFaint[0] ?? 0);
  }

  /** The rate at each vertex, and its derivative by the term's own field, at the stream's velocity. */
  private linearised(state: FieldsAtVertices): { rates: Float64Array; slopes: Float64Array } {
    const { field } = this;
    const stream = this.ambient.streamAt(state.time);
    const velocity = state.points.map((_, i) => stream[i & 1]);
    const { values } = state.fields.get(field) as NodalField;
    const nudge = NUDGE * (largestMagnitude(values) || 1);
    const [rates, nudged, farther] = [0, nudge, 2 * nudge].map((change) => {
      const fields = new Map(state.fields).set(field, { values: values.map((value) => value + change) });
      const rateAt = this.ratesIn({ ...state, velocity, fields }, true);
      return values.map((_, v) => rateAt(v, 0, 0));
    });
    const slopes = rates.map((rate, v) => {
      // A threshold lies in only one of the two intervals, and is no slope.
      const [first, second] = [nudged[v] - rate, farther[v] - nudged[v]];
      return (Math.abs(first) < Math.abs(second) ? first : second) / nudge || 0;
    });
    return { rates: rates.map((rate) => rate || 0), slopes };
  }

  /**
   * The rate at an offset from a vertex. Off a vertex it may be NaN, since a tangent plane can leave the range in which the
   * function is defined, and the difference then takes the other side.
   */
  private ratesIn(
    flow: Omit<FlowAtVertices, 'spacings' | 'quadrature'>,
    mayBeNaN = false,
  ): (vertex: number, dx: number, dy: number) => number {
    const { time, points, velocity, velocityGradient: slopes } = flow;
    const { bounds } = this.forcing;
    const fields = [...flow.fields].map(([name, field]) => ({
      name,
      level: this.levels.get(name) ?? 0,
      ...field,
    }));
    const [at, emptyRate] = [this.emptyPoint(time), this.emptyRateAt(time)];
    return (v, dx, dy) => {
      const x = (at.x = this.imageOf(points[2 * v] + dx, 0));
      const y = (at.y = this.imageOf(points[2 * v + 1] + dy, 1));
      at.t = time;
      at.u = velocity[2 * v] + (slopes ? slopes[3 * v] * dx + slopes[3 * v + 1] * dy : 0);
      at.v = velocity[2 * v + 1] + (slopes ? slopes[3 * v + 2] * dx - slopes[3 * v] * dy : 0);
      for (const { name, level, values, gradient } of fields)
        at[name] = level + values[v] + (gradient ? gradient[0][v] * dx + gradient[1][v] * dy : 0);
      const rate = this.rateAt(at, mayBeNaN || dx !== 0 || dy !== 0);
      return bounds && isOutside(bounds, x, y) ? rate - emptyRate(x, y) : rate;
    };
  }

  /** With a period and bounds, the image of a coordinate that is nearest to them. So they may cross the cell's edge. */
  private imageOf(coordinate: number, axis: number): number {
    const { bounds } = this.forcing;
    const length = this.ambient.period?.[axis];
    if (!bounds || !length) return coordinate;
    return coordinate - length * Math.round((coordinate - (bounds[axis] + bounds[axis + 2]) / 2) / length);
  }

  private rateAt(at: FlowPoint, mayBeNaN: boolean): number {
    let rate: number;
    try {
      rate = this.forcing.rate(at);
    } catch (cause) {
      if (mayBeNaN) return NaN;
      throw failureOf(this.subjectAt(at), cause);
    }
    if (typeof rate === 'number' && Math.abs(rate) <= MAX_MAGNITUDE) return rate;
    return mayBeNaN ? NaN : checkFinite(this.subjectAt(at), rate);
  }

  private subjectAt({ x, y, t, ...values }: FlowPoint): string {
    const listed = Object.entries(values).map(([name, value]) => `${name} = ${Number(value.toPrecision(6))}`);
    return `${this.name} at time ${t} and (${x}, ${y}), with ${listed.join(', ')},`;
  }

  private emptyPoint(time: number): FlowPoint {
    return { x: 0, y: 0, t: time, u: 0, v: 0, vorticity: 0, ...Object.fromEntries(this.levels) };
  }

  /** The flow may never be in this state, so a function that fails on it has no source. */
  private emptyRateAt(time: number): (x: number, y: number) => number {
    const [at, stream, levels] = [this.emptyPoint(time), this.ambient.streamAt(time), [...this.levels]];
    return (x, y) => {
      at.x = x;
      at.y = y;
      at.t = time;
      at.u = stream[0];
      at.v = stream[1];
      for (const [name, level] of levels) at[name] = level;
      return this.rateAt(at, true) || 0;
    };
  }
}
