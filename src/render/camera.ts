// The parallel projection of pictures in space.
import { mat4, vec3 } from 'gl-matrix';
import { checkFinite } from '../numerics/checks.js';

/** A point as the viewer sees it: across, up, and toward the viewer. */
export type Place = [across: number, up: number, depth: number];

/** The viewer stands at `azimuth` round the z axis from x, and at `elevation` above the plane z = 0, with z upward on the page. */
export function cameraAt(azimuth: number, elevation: number): (x: number, y: number, z: number) => Place {
  const turn = -checkFinite('azimuth', azimuth) - Math.PI / 2;
  const view = mat4.fromXRotation(new Float64Array(16), checkFinite('elevation', elevation) - Math.PI / 2);
  mat4.rotateZ(view, view, turn);
  return (x, y, z) => {
    const place: Place = [x, y, z];
    vec3.transformMat4(place, place, view);
    return place;
  };
}
