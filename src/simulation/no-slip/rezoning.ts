import type { Layers } from '../../bodies/meshing/inflation.js';
import type { Region } from '../../domain/domain.js';
import { layerValuesAt } from '../../fem/reconstruction/nodal-values.js';
import { shortestImage } from '../../geometry/polygon.js';
import {
  componentsOf,
  copyOfField,
  mapFields,
  valuesAtVertex,
  type NodalField,
} from '../../mesh/nodal-field.js';
import type { NewVertex } from '../../mesh/triangulation/triangulation.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import type { Operator, Step } from '../operators/operator.js';
import type { State } from '../state.js';
import type { WallResolution } from './wall-resolution.js';

/** A step takes the layers' vertices round a bend by at most WIDEST_ANGLE·accuracy^(1/4) radians, since cubics err as the angle's fourth power. */
const WIDEST_ANGLE = 3;
/** The step is chosen for this accuracy at the loosest, or the forces on corners would be noisy. */
const LOOSEST = 3e-3;

/**
 * The inflation layers move with the fluid during a step, on its first triangles. This puts them back and repairs the mesh, with the values
 * that they find there (the rezone and remap of ALE methods). Other vertices that have come into the layers go, and a
 * layer's vertex that has come out of them leaves a copy.
 */
export class Rezoning implements Operator {
  /** The fastest rate at which the layers' vertices went round a bend in the last step. */
  readonly stores: { layerTurning: number };
  private readonly convectiveTime: number;

  constructor(
    private readonly region: Region,
    { layers, speed, length }: WallResolution,
    private readonly settings: { viscosity: number; accuracy: number },
    private readonly threads?: number,
  ) {
    this.convectiveTime = length / speed;
    this.stores = { layerTurning: (2 * speed) / layers.bends.reduce((a, b) => Math.min(a, b), Infinity) };
  }

  /** The triangles have straight sides, so they cannot follow the fluid far round a nose or an edge. */
  longestStep({ stored }: State): number {
    return (WIDEST_ANGLE * Math.min(this.settings.accuracy, LOOSEST) ** (1 / 4)) / stored.layerTurning;
  }

  afterMotion(state: State, { dt }: Step): State {
    const { mesh } = state;
    const region = this.region.at(state.poses);
    const layers = region.layers as Layers;
    const [[firstFixed, end], first] = [mesh.fixedNodes, mesh.wallNodes[1]];
    const added: NewVertex[] = [];
    const removed: number[] = [];
    for (let v = 0; v < mesh.count; v++) {
      if (v >= firstFixed && v < first) continue;
      const x = mesh.points[2 * v],
        y = mesh.points[2 * v + 1];
      const isLayer = v >= first && v < end,
        isCovered = region.isCovered(x, y);
      if (isCovered && !isLayer) removed.push(v);
      if (isCovered || !isLayer) continue;
      added.push({ x, y, values: valuesAtVertex(mesh.fields, v), near: v });
    }

    const found = layerValuesAt(mesh, layers, { own: state.reconstruction, threads: this.threads });
    const remapped = mapFields(mesh.fields, copyOfField);
    for (const [name, field] of remapped) {
      const inLayers = componentsOf(found.get(name) as NodalField);
      componentsOf(field).forEach((component, k) => component.set(inLayers[k], first));
    }
    const points = mesh.points.slice();
    points.set(layers.points, 2 * first);
    return state.with({
      mesh: mesh.movedTo(points).withFields(remapped).edited(added, removed),
      stored: { layerTurning: this.turningOf(state, layers, dt) },
    });
  }

  /** Within a diffusion length of an edge, the next diffusion wipes out what the motion has done. */
  private turningOf(state: State, layers: Layers, dt: number): number {
    const {
      points,
      periodicity,
      wallNodes: [, first],
    } = state.mesh;
    const { points: homes, bends } = layers;
    const diffusionLength = Math.sqrt(
      this.settings.viscosity * Math.min(this.longestStep(state), this.convectiveTime),
    );
    const angles = bends.map(
      (bend, i) =>
        Math.hypot(
          shortestImage(points[2 * (first + i)] - homes[2 * i], periodicity?.lengths[0] ?? 0),
          points[2 * (first + i) + 1] - homes[2 * i + 1],
        ) /
        (bend + diffusionLength),
    );
    return largestMagnitude(angles) / dt;
  }
}
