import { HALF_WIDTH } from './presets.js';

function trace(context, points, indices) {
  indices.forEach((i, k) => context[k ? 'lineTo' : 'moveTo'](points[2 * i], points[2 * i + 1]));
  context.closePath();
}

const traceLoop = (context, { points }) => trace(context, points, [...Array(points.length / 2).keys()]);

export function draw(canvas, { image, mesh, patches, walls }, showMesh) {
  const context = canvas.getContext('2d');
  const scale = canvas.width / (2 * HALF_WIDTH);
  const layer = new OffscreenCanvas(image.width, image.height);
  layer.getContext('2d').putImageData(image, 0, 0);
  context.setTransform(scale, 0, 0, -scale, canvas.width / 2, canvas.height / 2);
  context.imageSmoothingQuality = 'high';
  context.drawImage(layer, -HALF_WIDTH, -HALF_WIDTH, 2 * HALF_WIDTH, 2 * HALF_WIDTH);

  context.lineWidth = 1 / scale;
  context.strokeStyle = '#22262b55';
  // One long path strokes far more slowly than many short ones.
  for (let e = 0; showMesh && e < mesh.triangles.length; e += 3) {
    context.beginPath();
    trace(context, mesh.points, mesh.triangles.subarray(e, e + 3));
    context.stroke();
  }

  context.lineWidth = 2 / scale;
  context.strokeStyle = '#22262b';
  context.fillStyle = '#aeb4bb';
  context.beginPath();
  if (walls.some(({ fluid }) => fluid === 'inside'))
    context.rect(-2 * HALF_WIDTH, -2 * HALF_WIDTH, 4 * HALF_WIDTH, 4 * HALF_WIDTH);
  for (const wall of walls) traceLoop(context, wall);
  context.fill('evenodd');
  for (const patch of patches) traceLoop(context, patch);
  context.stroke();
}
