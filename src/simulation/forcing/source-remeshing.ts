// Remeshing in a flow with sources. What a source adds in one step may be below the tolerance, or fall between the vertices. So
// the source's own pattern is resolved, as a field that is on the mesh only while that is remeshed.
import { SEARCH, withBoundariesAt, withPoints } from '../../adapt/found-points.js';
import type { ScalarTarget } from '../../adapt/round.js';
import type { Domain } from '../../domain/domain.js';
import type { Sampler } from '../../fields/field.js';
import { extentOf, padded, type Bounds } from '../../geometry/bounds.js';
import { BOUNDARY_DISTANCE } from '../../mesh/generation/periodic-mesh.js';
import { pointsAt, type Mesh } from '../../mesh/mesh.js';
import { scalarScalesOf } from '../../mesh/scalar-scales.js';
import { freePeakOf, scalesOf } from '../../mesh/scales.js';
import { beyondTest } from '../../mesh/triangulation/hull.js';
import type { Triangulation } from '../../mesh/triangulation/triangulation.js';
import { concatenate } from '../../numerics/arrays.js';
import type { SourceTerm, Term } from '../../terms/term.js';
import type { Operator, Step } from '../operators/operator.js';
import type { Remeshing } from '../operators/remeshing.js';
import { cornersOf } from '../scalars/channel.js';
import { TWO_TURNS } from '../setup/accuracy.js';
import { remeshToleranceFor } from '../setup/first-mesh.js';
import {
  admissibleAt,
  clearanceOf,
  refinedFor,
  sampledOn,
  type AdmissibleRegion,
} from '../setup/resolving.js';
import type { Settings } from '../setup/settings.js';
import type { State } from '../state.js';
import { largestOnSides, patternOf, probeOf, type Probe } from './source-search.js';

/** A source below this fraction of its peak is left without vertices, as the tail of a first field is. */
const FAINT = 1e-6;
/** New corners lie this fraction of the source's size beyond it, so that a stream takes some steps to carry them in. */
const ROOM = 0.3;
/** A source that has more than this fraction of its peak on its bounds is cut off there. */
const NOTABLE_ON_BOUNDS = 0.01;
/** A mesh that keeps its vertices earns a warning if it misses a source by this fraction of its peak. */
const BADLY_MISSED = 0.3;
/** One search mostly finds all. Along a jump none would be the last. */
const MOST_SEARCHES = 3;

/** A source in one step. */
interface Pattern {
  /** The name of its field on the mesh, which no scalar's can be. */
  name: string;
  field: string;
  source: SourceTerm;
  sample: Sampler;
}

type Probed = Pattern & { probe: Probe };

interface Context {
  settings: Settings;
  domain: Domain;
  admissible: AdmissibleRegion;
  /** Whether the tolerance follows the flow's scales. */
  isAutomatic: boolean;
}

const withoutPatterns = (mesh: Triangulation, patterns: readonly Pattern[]): Triangulation =>
  mesh.withFields(
    new Map([...mesh.fields].filter(([field]) => !patterns.some(({ name }) => name === field))),
  );

const withPatterns = (mesh: Triangulation, patterns: readonly Pattern[]): Triangulation =>
  patterns.reduce((sum, { name, sample }) => sum.withField(name, sampledOn(sum, sample)), mesh);

export class SourceRemeshing implements Operator {
  /** @param remeshing Without it the mesh keeps its vertices, and a source that they miss earns a warning. */
  constructor(
    private readonly terms: readonly Term[],
    private readonly context: Context,
    private readonly remeshing?: Remeshing,
  ) {}

  longestStep(state: State): number {
    return this.remeshing?.longestStep(state) ?? Infinity;
  }

  refine(state: State, step: Step): State {
    const patterns = this.patternsIn(step)
      .map((pattern) => ({ ...pattern, probe: this.probed(pattern, state.mesh, step) }))
      .filter(({ probe }) => probe.peak > 0);
    if (patterns.length === 0) return state;
    if (this.remeshing) {
      const mesh = this.refinedFor(state, patterns, this.remeshing.optionsAt(state));
      return mesh.count === state.mesh.count ? state : state.with({ mesh });
    }
    const sampled = state.with({ mesh: withPatterns(state.mesh, patterns) });
    const missed = patterns.find((pattern) => this.pointsMissed(sampled, [pattern], BADLY_MISSED).length > 0);
    if (missed)
      step.warn(
        'missedSource',
        `The mesh's vertices miss much of ${missed.source.name}, and without remeshing it gains none. Give accuracy or remesh.`,
      );
    return state;
  }

  afterMotion(moved: State, step: Step): State {
    const { remeshing } = this;
    if (!remeshing) return moved;
    const patterns = this.patternsIn({ time: moved.time, dt: 0 });
    const mesh = withPatterns(moved.mesh, patterns);
    const present = remeshing.optionsAt(moved);
    const scalars = [...(present.scalars ?? []), ...this.targetsOf(mesh, patterns, present)];
    const options = { tolerance: this.toleranceFor(moved.mesh), scalars };
    const end = remeshing.remeshed(moved.with({ mesh }), step, options);
    return end.with({ mesh: withoutPatterns(end.mesh, patterns) });
  }

  /** The estimate sees only what some vertex has found, so the mesh also gains the points at which it misses a probe. */
  private refinedFor(
    state: State,
    patterns: readonly Probed[],
    options: Remeshing['options'],
  ): Triangulation {
    const { settings, domain } = this.context;
    const admissible = admissibleAt(this.context.admissible, state);
    const interpolated = (options.scalars ?? []).map((target) => ({ ...target, tolerance: Infinity }));
    const sampled = patterns.map(({ name, sample }): [string, Sampler] => [name, sample]);
    const byEstimate = (mesh: Triangulation): Triangulation =>
      refinedFor(
        mesh,
        [...interpolated, ...this.targetsOf(mesh, patterns, options)],
        sampled,
        settings,
        admissible,
      );
    const held = patterns.reduce(
      (mesh, { probe }) => this.holding(mesh, probe.boundsAbove(FAINT), admissible),
      state.mesh,
    );
    let mesh = byEstimate(withPatterns(held, patterns));
    for (let search = 0; search < MOST_SEARCHES && mesh.count < options.maxVertices; search++) {
      const missed = this.pointsMissed(state.with({ mesh }), patterns, SEARCH.tolerance);
      if (missed.length === 0) break;
      const found = withPoints(
        mesh,
        domain.periodicity?.wrapped(missed) ?? missed,
        clearanceOf(admissible),
        admissible.threads,
      );
      mesh = byEstimate(withPatterns(found, patterns));
    }
    return withoutPatterns(mesh, patterns);
  }

  /** The points of the probes at which a mesh that holds the patterns misses them by a fraction of their peaks. */
  private pointsMissed(state: State, patterns: readonly Probed[], fraction: number): Float64Array {
    const isClear = clearanceOf(admissibleAt(this.context.admissible, state));
    return concatenate(
      patterns.map(({ name, probe }) =>
        probe.missedBy(state.reconstructionOf(name).valuesAt(probe.points), fraction, isClear),
      ),
    );
  }

  private patternsIn(interval: Pick<Step, 'time' | 'dt'>): Pattern[] {
    return this.terms.flatMap(({ field, source }, i) =>
      source
        ? { name: `/source ${i}`, field, source, sample: patternOf(source, interval, this.context.domain) }
        : [],
    );
  }

  /** A forced flow may come to have many more vortices than it started with. */
  private toleranceFor(vorticity: Mesh): number {
    const { settings, admissible, isAutomatic } = this.context;
    const { tolerance } = (this.remeshing as Remeshing).options;
    return (
      (isAutomatic &&
        remeshToleranceFor(
          vorticity,
          { ...settings, accuracy: settings.accuracy as number },
          admissible.threads,
        )) ||
      tolerance
    );
  }

  /** Each pattern is resolved as its field is, unless it would add little to that in two turns of the strongest vortex. */
  private targetsOf(
    mesh: Triangulation,
    patterns: readonly (Pattern & Partial<Probed>)[],
    { scalars = [], importanceAt }: Remeshing['options'],
  ): ScalarTarget[] {
    const rate = freePeakOf(mesh) / TWO_TURNS;
    return patterns.map(({ name, field, probe }): ScalarTarget => {
      const scales = scalesOf(mesh.meshOf(name));
      if (!scales) return { name, tolerance: Infinity, scales: { vorticity: 1, length: 1 } };
      const ofScalar = scalars.find((target) => target.name === field);
      const size = ofScalar ? scalarScalesOf(mesh, field).range : freePeakOf(mesh);
      return {
        name,
        tolerance: ofScalar?.tolerance ?? this.toleranceFor(mesh.meshOf(name)),
        // The vertices may see only a far tail of it, which is no scale to resolve its peak by.
        scales: { ...scales, vorticity: Math.max(scales.vorticity, probe?.peak ?? 0, size * rate) },
        importanceAt: ofScalar ? ofScalar.importanceAt : importanceAt,
        isSampled: true,
      };
    });
  }

  private probed({ source, sample }: Pattern, mesh: Mesh, { time, dt, warn }: Step): Probe {
    const { domain } = this.context;
    const { name, bounds } = source;
    const probe = probeOf(source, sample, mesh, domain, FAINT, dt * Math.hypot(...domain.stream.at(time)));
    const isOpen = !domain.periodicity && !domain.region.isBounded;
    if (bounds && isOpen && largestOnSides(source.at(time), bounds) > NOTABLE_ON_BOUNDS * probe.peak)
      warn(`cutOff ${name}`, `${name} has not fallen to zero at its bounds, and is cut off there.`);
    return probe;
  }

  /** The mesh with a hull, or a strip's boundaries, round these bounds. */
  private holding(mesh: Triangulation, bounds: Bounds, admissible: AdmissibleRegion): Triangulation {
    const { periodicity, region } = this.context.domain;
    if (periodicity?.isStrip) {
      const [, low, , high] = padded(bounds, BOUNDARY_DISTANCE * periodicity.shortest);
      return withBoundariesAt(mesh, low, high, admissible.threads);
    }
    if (periodicity || region.isBounded) return mesh;
    const isBeyond = beyondTest(mesh);
    const near = cornersOf(bounds);
    const far = cornersOf(padded(bounds, ROOM * extentOf(bounds)));
    const corners = [0, 1, 2, 3].filter((k) => isBeyond(near[2 * k], near[2 * k + 1]));
    return corners.length > 0
      ? withPoints(mesh, pointsAt(far, corners), clearanceOf(admissible), admissible.threads)
      : mesh;
  }
}
