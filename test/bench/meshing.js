import { adaptiveMesh, gaussian, superpose } from 'trivortex';
import { seededRandom } from '../support/inputs.js';
import { race, report } from './timing.js';

export function superposition() {
  const random = seededRandom(3);
  for (const radius of [0.05, 0.2, 1, 2.5]) {
    const vortices = Array.from({ length: 100 }, (_, i) => ({
      center: [10 * random(), 10 * random()],
      radius,
      peak: i % 2 ? 1 : -1,
    }));
    const sum = superpose(...vortices.map(gaussian));
    const plain = {
      bounds: sum.bounds,
      vorticity(x, y) {
        let value = 0;
        for (const { center, peak } of vortices)
          value += peak * Math.exp(-((x - center[0]) ** 2 + (y - center[1]) ** 2) / radius ** 2);
        return value;
      },
    };
    const meshing = (field) => () => adaptiveMesh(field, { tolerance: 0.01 });
    const time = race({ sum: meshing(sum), plain: meshing(plain) });
    report(
      `100 Gaussians of radius ${radius} in 10 × 10: superpose over one function`,
      time.sum / time.plain,
      '≤ 1',
    );
  }
}
