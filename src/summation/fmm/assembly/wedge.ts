// The field of a cubic triangle is T = Σ V(z)·log(z − v) + P(z), with a quartic V for each corner v and a cubic P.
// Let the sides e₁ and e₂ leave the corner, and let Δₚq be the forward differences of the Bézier ordinates along them.
// The Hermite–Genocchi formula turns each term of ω into a divided difference of (z − ζ)ʲ·log(z − ζ), which gives
//   V = Σⱼ aⱼ·(z − v)ʲ,   aⱼ = (e₁ × e₂)/(e₁·e₂) · 3!/((4 − j)!·j!) · Σ Δₚq/(e₁ᵖ·e₂^q),  over p + q = j − 1.
// Nothing is divided by the area, so only a short side can cost digits. A vector holds a corner in each lane.
import {
  minus,
  plus,
  product,
  putParts,
  splat,
  sumOfProducts,
  timesImaginary,
  timesReal,
} from '../../../wasm/assembly/lanes';

@unmanaged
export class Wedge {
  /** e₁ × e₂, 1/e₁ and 1/e₂. */
  cross: v128;
  firstX: v128;
  firstY: v128;
  secondX: v128;
  secondY: v128;
  /** dpq is Δₚq. */
  d00: v128;
  d10: v128;
  d01: v128;
  d20: v128;
  d11: v128;
  d02: v128;
  d30: v128;
  d21: v128;
  d12: v128;
  d03: v128;
}

/**
 * Sets the wedge's differences for the corner a, from ω at the corners, and from the bubbles, which are named by their
 * indices.
 */
export function setDifferences<T>(
  wedge: Wedge,
  atA: v128,
  atB: v128,
  atC: v128,
  aab: v128,
  abb: v128,
  bbc: v128,
  bcc: v128,
  acc: v128,
  aac: v128,
  abc: v128,
): void {
  const third = splat<T>(1.0 / 3),
    three = splat<T>(3);
  wedge.d00 = atA;
  wedge.d10 = plus<T>(aab, product<T>(minus<T>(atB, atA), third));
  wedge.d01 = plus<T>(aac, product<T>(minus<T>(atC, atA), third));
  const alongB = minus<T>(aab, abb),
    alongC = minus<T>(aac, acc);
  const bendB = plus<T>(aab, alongB),
    bendC = plus<T>(aac, alongC);
  const twiceMiddle = plus<T>(abc, abc);
  wedge.d20 = v128.neg<T>(bendB);
  wedge.d11 = minus<T>(abc, plus<T>(aab, aac));
  wedge.d02 = v128.neg<T>(bendC);
  wedge.d30 = product<T>(alongB, three);
  wedge.d21 = plus<T>(minus<T>(plus<T>(bbc, aac), twiceMiddle), bendB);
  wedge.d12 = plus<T>(minus<T>(plus<T>(bcc, aab), twiceMiddle), bendC);
  wedge.d03 = product<T>(alongC, three);
}

function putProduct<T>(to: usize, index: i32, factor: f64, ax: v128, ay: v128, bx: v128, by: v128): void {
  const size = splat<T>(factor);
  putParts(
    to,
    index,
    product<T>(timesReal<T>(ax, ay, bx, by), size),
    product<T>(timesImaginary<T>(ax, ay, bx, by), size),
  );
}

/** Writes a₁ to a₄. */
export function setQuartic<T>(wedge: Wedge, to: usize): void {
  const ux = wedge.firstX,
    uy = wedge.firstY,
    vx = wedge.secondX,
    vy = wedge.secondY;
  const bothX = timesReal<T>(ux, uy, vx, vy),
    bothY = timesImaginary<T>(ux, uy, vx, vy);
  const kx = product<T>(bothX, wedge.cross),
    ky = product<T>(bothY, wedge.cross);
  putParts(to, 0, product<T>(kx, wedge.d00), product<T>(ky, wedge.d00));
  const slopeX = sumOfProducts<T>(wedge.d10, ux, wedge.d01, vx),
    slopeY = sumOfProducts<T>(wedge.d10, uy, wedge.d01, vy);
  putProduct<T>(to, 1, 1.5, kx, ky, slopeX, slopeY);

  const uuX = timesReal<T>(ux, uy, ux, uy),
    uuY = timesImaginary<T>(ux, uy, ux, uy),
    vvX = timesReal<T>(vx, vy, vx, vy),
    vvY = timesImaginary<T>(vx, vy, vx, vy);
  const bendX = plus<T>(sumOfProducts<T>(wedge.d20, uuX, wedge.d02, vvX), product<T>(wedge.d11, bothX)),
    bendY = plus<T>(sumOfProducts<T>(wedge.d20, uuY, wedge.d02, vvY), product<T>(wedge.d11, bothY));
  putParts(to, 2, timesReal<T>(kx, ky, bendX, bendY), timesImaginary<T>(kx, ky, bendX, bendY));

  const px = sumOfProducts<T>(wedge.d30, ux, wedge.d21, vx),
    py = sumOfProducts<T>(wedge.d30, uy, wedge.d21, vy),
    qx = sumOfProducts<T>(wedge.d12, ux, wedge.d03, vx),
    qy = sumOfProducts<T>(wedge.d12, uy, wedge.d03, vy);
  const cubeX = plus<T>(timesReal<T>(uuX, uuY, px, py), timesReal<T>(vvX, vvY, qx, qy)),
    cubeY = plus<T>(timesImaginary<T>(uuX, uuY, px, py), timesImaginary<T>(vvX, vvY, qx, qy));
  putProduct<T>(to, 3, 0.25, kx, ky, cubeX, cubeY);
}
