const [INK, RED, BLUE] = ['#22262b', '#b2182b', '#2166ac'];
const LONG_SIDE = 1080;
/** Of the screen. A small picture shows fewer tracers. */
const PIXELS_PER_TRACER = 350;

function trace(context, points, indices) {
  indices.forEach((i, k) => context[k ? 'lineTo' : 'moveTo'](points[2 * i], points[2 * i + 1]));
  context.closePath();
}

const traceLoop = (context, { points }) => trace(context, points, [...Array(points.length / 2).keys()]);

function traceCircle(context, [x, y], radius) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
}

export function draw(canvas, { image, quantity, placed, view, mesh, trails, patches, walls }, shows) {
  const [minX, minY, maxX, maxY] = view.bounds;
  const [width, height] = [maxX - minX, maxY - minY];
  const scale = LONG_SIDE / Math.max(width, height);
  [canvas.width, canvas.height] = [width, height].map((side) => Math.round(scale * side));
  // Lines keep their weight on a narrow screen.
  const pixel = width / canvas.clientWidth;

  const context = canvas.getContext('2d');
  const layer = new OffscreenCanvas(image.width, image.height);
  layer.getContext('2d').putImageData(image, 0, 0);
  context.setTransform(scale, 0, 0, -scale, -scale * minX, scale * maxY);
  context.imageSmoothingQuality = 'high';
  context.drawImage(layer, minX, minY, width, height);

  // One long path strokes far more slowly than many short ones.
  context.lineWidth = 0.6 * pixel;
  context.strokeStyle = `${INK}55`;
  for (let e = 0; shows.mesh && e < mesh.triangles.length; e += 3) {
    context.beginPath();
    trace(context, mesh.points, mesh.triangles.subarray(e, e + 3));
    context.stroke();
  }

  context.lineWidth = pixel;
  context.strokeStyle = `${INK}50`;
  context.fillStyle = `${INK}b0`;
  const shown = shows.tracers ? (canvas.clientWidth * canvas.clientHeight) / PIXELS_PER_TRACER : 0;
  for (const trail of trails.slice(0, shown)) {
    context.beginPath();
    for (const [x, y] of trail) context.lineTo(x, y);
    context.stroke();
    context.fillRect(trail[0][0] - 0.8 * pixel, trail[0][1] - 0.8 * pixel, 1.6 * pixel, 1.6 * pixel);
  }

  context.lineWidth = 1.3 * pixel;
  context.strokeStyle = INK;
  context.fillStyle = '#aeb4bb';
  context.beginPath();
  if (walls.some(({ fluid }) => fluid === 'inside'))
    context.rect(minX - width, minY - height, 3 * width, 3 * height);
  for (const wall of walls) traceLoop(context, wall);
  context.fill('evenodd');
  for (const patch of patches) traceLoop(context, patch);
  context.stroke();

  // All the mesh that a patch has is the nodes of its contour.
  context.fillStyle = INK;
  for (const { points } of shows.mesh ? patches : [])
    for (let i = 0; i < points.length; i += 2) {
      traceCircle(context, points.subarray(i, i + 2), 2.2 * pixel);
      context.fill();
    }

  // Other colours may hide a new vortex, so a ring follows it.
  for (const { center, radius, peak } of quantity === 'vorticity' ? [] : placed) {
    traceCircle(context, center, radius / 2);
    for (const [color, weight] of [
      ['#fff', 5],
      [peak > 0 ? RED : BLUE, 2.5],
    ]) {
      Object.assign(context, { strokeStyle: color, lineWidth: weight * pixel }).stroke();
    }
  }
}
