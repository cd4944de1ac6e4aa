// A screened multipole series at two targets at a time. With kₙ = Kₙ(λD)·sⁿ, s = λD/2 and Bₙ = mₙ·(a/z)ⁿ/n! at the offset z = D·e^(iθ),
//   Φ = −Re(B₀k₀ + 2·Σ Bₙkₙ),   T = (2/z)·(Σ Bₙkₙ₊₁ + s²·Σ B̄ₙkₙ₋₁),   ∂T/∂z = −(2/z²)·(Σ Bₙkₙ₊₂ + s²·B̄₁k₁ + s⁴·Σ B̄ₙkₙ₋₂),
// where each sum leaves out the negative orders of k.
import { add, get, getIndex, highs, lows, mul, put, scale, sub } from '../../../wasm/assembly/complex';
import { addLanes, addProducts } from './expansions';
import { DERIVATIVES, PLACES, Plan, SUMS, WORK } from './plan';
import { firstSingularFactor, zerothSingularFactor } from './screening';

/** @param subset Padded to an even length. */
export function addMultipole(
  plan: Plan,
  index: i32,
  terms: i32,
  subset: usize,
  count: i32,
  scratch: usize,
): void {
  const screening = plan.screening,
    source = plan.sources.cell(index),
    moments = scratch + WORK;
  const zero = f64x2.splat(0),
    one = f64x2.splat(1),
    cutoff = screening.cell(index).cutoff;
  const end = moments + (usize(terms) << 4),
    hasStrain = plan.strain !== 0;
  for (let n = 0; n < terms; n++)
    put(moments, n, scale(get(plan.momentsOf(index), n), screening.overFactorial(n)));
  for (let n = 0; n < count; n += 2) {
    const first = getIndex(subset, n),
      second = getIndex(subset, n + 1);
    const a = sub(get(scratch + PLACES, first), source.center),
      b = sub(get(scratch + PLACES, second), source.center);
    const x = lows(a, b),
      y = highs(a, b),
      distance = add(mul(x, x), mul(y, y));
    // The series of a cell that reaches past its cutoff may not converge there, and is not needed.
    const isWithin = f64x2.le(distance, f64x2.splat(cutoff * cutoff));
    if (!v128.any_true(isWithin)) continue;
    const squared = v128.and(scale(distance, 0.25 * screening.lambda * screening.lambda), isWithin);
    const inverse = f64x2.div(one, distance),
      overX = mul(x, inverse),
      overY = f64x2.neg(mul(y, inverse));
    const stepX = scale(overX, source.radius),
      stepY = scale(overY, source.radius);
    const at = v128.bitselect(scale(squared, 4), one, isWithin);
    let before = v128.and(zerothSingularFactor(screening, at), isWithin),
      now = v128.and(firstSingularFactor(screening, at), isWithin);
    let after = add(mul(squared, before), now),
      order = one;
    const circulation = v128.load64_splat(moments);
    let potential = mul(circulation, scale(before, 0.5)),
      mainX = mul(circulation, now),
      mainY = zero,
      mirrorX = zero,
      mirrorY = zero;
    let bendX = mul(circulation, after),
      bendY = zero,
      powerX = stepX,
      powerY = stepY;
    // `earlier` is s⁴·kₙ₋₂, and for n = 1 it stands for s²·k₁.
    let earlier = mul(squared, now);
    for (let moment = moments + 16; moment < end; moment += 16) {
      const real = v128.load64_splat(moment),
        imaginary = v128.load64_splat(moment, 8);
      const termX = sub(mul(real, powerX), mul(imaginary, powerY)),
        termY = add(mul(real, powerY), mul(imaginary, powerX));
      order = add(order, one);
      const later = add(mul(squared, now), mul(order, after));
      potential = add(potential, mul(termX, now));
      mainX = add(mainX, mul(termX, after));
      mainY = add(mainY, mul(termY, after));
      mirrorX = add(mirrorX, mul(termX, before));
      mirrorY = add(mirrorY, mul(termY, before));
      if (hasStrain) {
        bendX = add(bendX, mul(termX, add(later, earlier)));
        bendY = add(bendY, mul(termY, sub(later, earlier)));
        earlier = mul(mul(squared, squared), before);
      }
      before = now;
      now = after;
      after = later;
      const nextX = sub(mul(powerX, stepX), mul(powerY, stepY));
      powerY = add(mul(powerX, stepY), mul(powerY, stepX));
      powerX = nextX;
    }
    addLanes(scratch + plan.potentials, first, second, scale(potential, -2), zero);
    if (plan.potential) continue;
    addProducts(
      scratch + SUMS,
      first,
      second,
      add(mainX, mul(squared, mirrorX)),
      sub(mainY, mul(squared, mirrorY)),
      scale(overX, 2),
      scale(overY, 2),
    );
    if (hasStrain)
      addProducts(
        scratch + DERIVATIVES,
        first,
        second,
        bendX,
        bendY,
        scale(sub(mul(overX, overX), mul(overY, overY)), -2),
        scale(mul(overX, overY), -4),
      );
  }
}
