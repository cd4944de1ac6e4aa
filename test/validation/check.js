import { velocityError } from 'trivortex';

const format = (value) =>
  value !== 0 && Math.abs(value) < 0.01 ? value.toExponential(2) : String(Number(value.toPrecision(4)));

function record(name, measured, expected, passed) {
  console.log(
    `  ${passed ? 'ok  ' : 'MISS'} ${name.padEnd(68)} ${format(measured).padStart(9)}   ${expected}`,
  );
  if (!passed) process.exitCode = 1;
}

export const atMost = (name, measured, limit) =>
  record(name, measured, `at most ${format(limit)}`, measured <= limit);
export const atLeast = (name, measured, limit) =>
  record(name, measured, `at least ${format(limit)}`, measured >= limit);

/** Within a fraction of a published or exact value. */
export function near(name, measured, reference, fraction) {
  record(
    name,
    measured,
    `${format(reference)} within ${format(100 * fraction)}%`,
    Math.abs(measured / reference - 1) <= fraction,
  );
}

/** Within a factor of a published value, either way. */
export function withinFactor(name, measured, reference, factor) {
  record(
    name,
    measured,
    `${format(reference)} within a factor of ${factor}`,
    measured <= reference * factor && measured >= reference / factor,
  );
}

/** A figure that is shown, and not judged. */
export function note(name, measured, beside = '') {
  console.log(`       ${name.padEnd(68)} ${format(measured).padStart(9)}   ${beside}`);
}

/** Advances a flow and returns its largest velocity error on the way. */
export function worstError(flow, exact, time) {
  let worst = velocityError(flow, exact).linf;
  flow.advanceTo(time, () => (worst = Math.max(worst, velocityError(flow, exact).linf)));
  return worst;
}

/** Within a distance of a published value. */
export function within(name, measured, reference, distance) {
  record(name, measured, `${format(reference)} ± ${distance}`, Math.abs(measured - reference) <= distance);
}
