import fc from 'fast-check';
import { expect } from 'vitest';

fc.configureGlobal({ seed: Number(process.env.SEED ?? 1994) });

expect.extend({
  /** Within a `relative` tolerance of the expected value, or an `absolute` one where that value may be zero. */
  toBeNear(found, expected, { relative = 0, absolute = 0 }) {
    const allowed = absolute + relative * Math.abs(expected);
    return {
      pass: Math.abs(found - expected) <= allowed,
      message: () => `expected ${found} to be within ${allowed} of ${expected}`,
    };
  },
});
