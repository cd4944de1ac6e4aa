import { flatWall, gaussian, Simulation } from 'trivortex';
import { expect, test } from 'vitest';

test(
  'a vortex that is too weak to restart a no-slip wall makes the slip wall opposite release no vorticity',
  { tags: 'long' },
  () => {
    const flow = new Simulation({
      period: [3],
      pressureGradient: -1.5,
      walls: [flatWall({ y: -1, fluid: 'above', noSlip: true }), flatWall({ y: 1, fluid: 'below' })],
      viscosity: 0.01,
      accuracy: 0.1,
    });
    flow.advanceTo(0.07);
    flow.add({ field: gaussian({ radius: 0.1, peak: 5 }) });
    flow.advanceTo(0.2);
    // Outside the boundary layer the gradient alone gives 0.3. The vortex adds half of its circulation over the period.
    expect(Math.abs(flow.velocity([1.5, 0])[0] - 0.3)).toBeLessThan(0.04);
  },
);
