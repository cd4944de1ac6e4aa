import { Simulation } from 'trivortex';
import { expect, test } from 'vitest';

// So thin a blade hardly disturbs the stream, and the dye passes it unchanged.
test.each([undefined, 0.01])(
  'dye leaves no blots behind the sharp nose of a slip blade, with dt = %s',
  { tags: 'long' },
  (dt) => {
    const initial = (x) => Math.tanh(3 * (x + 0.5));
    const flow = new Simulation({
      walls: [{ points: [-0.5, 0, 0, -0.002, 0.5, 0, 0, 0.002], fluid: 'outside' }],
      freestream: [1, 0],
      scalars: { dye: { initial } },
      accuracy: 0.03,
      dt,
    });
    flow.advanceTo(0.3);
    const xs = Array.from({ length: 40 }, (_, i) => -0.52 + 0.01 * i);
    const dye = flow.scalar(
      'dye',
      xs.flatMap((x) => [x, 0.006]),
    );
    expect(Math.max(...xs.map((x, i) => Math.abs(dye[i] - initial(x - 0.3))))).toBeLessThan(0.03);
  },
);
