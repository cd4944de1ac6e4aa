// A complex number, or a point, is one v128 holding (re, im). Two-lane real arithmetic uses the same helpers.

export function re(z: v128): f64 {
  return f64x2.extract_lane(z, 0);
}

export function im(z: v128): f64 {
  return f64x2.extract_lane(z, 1);
}

export function complex(x: f64, y: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(x), 1, y);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

/** Lane by lane; `times` is the complex product. */
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function scale(z: v128, factor: f64): v128 {
  return f64x2.mul(z, f64x2.splat(factor));
}

/** (a₀, b₀) */
export function lows(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

/** (a₁, b₁) */
export function highs(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

export function swap(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

export function conjugate(z: v128): v128 {
  return complex(re(z), -im(z));
}

/** i·z */
export function turn(z: v128): v128 {
  return complex(-im(z), re(z));
}

/** a·b, given i·b too: loops with a fixed factor b turn it once. */
export function timesTurned(a: v128, b: v128, turnedB: v128): v128 {
  return add(mul(lows(a, a), b), mul(highs(a, a), turnedB));
}

export function times(a: v128, b: v128): v128 {
  return timesTurned(a, b, turn(b));
}

export function dot(a: v128, b: v128): f64 {
  const product = mul(a, b);
  return re(product) + im(product);
}

export function cross(a: v128, b: v128): f64 {
  const product = mul(a, swap(b));
  return re(product) - im(product);
}

export function normSquared(z: v128): f64 {
  return dot(z, z);
}

export function norm(z: v128): f64 {
  return sqrt(dot(z, z));
}

export function inverse(z: v128): v128 {
  return scale(conjugate(z), 1 / normSquared(z));
}

export function get(array: usize, index: i32): v128 {
  return v128.load(array + (usize(index) << 4));
}

export function put(array: usize, index: i32, z: v128): void {
  v128.store(array + (usize(index) << 4), z);
}

export function addTo(array: usize, index: i32, z: v128): void {
  put(array, index, add(get(array, index), z));
}

export function clear(array: usize, count: i32): void {
  for (let i = 0; i < count; i++) put(array, i, f64x2.splat(0));
}

export function getReal(array: usize, index: i32): f64 {
  return load<f64>(array + (usize(index) << 3));
}

export function putReal(array: usize, index: i32, value: f64): void {
  store<f64>(array + (usize(index) << 3), value);
}

export function getIndex(array: usize, index: i32): i32 {
  return load<i32>(array + (usize(index) << 2));
}

export function putIndex(array: usize, index: i32, value: i32): void {
  store<i32>(array + (usize(index) << 2), value);
}

// The built-in min and max handle NaN and signed zeros, at several times the cost.
export function larger(a: f64, b: f64): f64 {
  return re(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)));
}

export function smaller(a: f64, b: f64): f64 {
  return re(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)));
}

/** The value, or the nearer of ±limit. */
export function within(value: f64, limit: f64): f64 {
  return larger(-limit, smaller(limit, value));
}

/** The image of a point that is nearest to a place. Along an axis whose period and its reciprocal are 0, it is the point. */
export function nearestImage(point: v128, place: v128, period: v128, overPeriod: v128): v128 {
  return sub(point, mul(period, f64x2.nearest(mul(sub(point, place), overPeriod))));
}
