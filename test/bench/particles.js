import { blobVelocity, pointVortex } from 'trivortex/particles';
import { sum, yukawa } from 'trivortex/treecode';
import { clouds } from '../support/clouds.js';
import { clusteredPoints, randomValues, uniformPoints } from '../support/inputs.js';
import { relativeL2 } from '../support/measures.js';
import { runOutside } from './outside.js';
import { delaunatorBuild, race, report } from './timing.js';

export function pointVortices({ outside }) {
  for (const [name, pointsOf] of Object.entries({ uniform: uniformPoints, clusters: clusteredPoints })) {
    const [points, circulations] = [pointsOf(200_000), randomValues(200_000, 2)];
    const time = race({
      build: delaunatorBuild(points),
      sum: () => blobVelocity(points, circulations, pointVortex(), { threads: 1 }),
    });
    report(`${name}, N = 200,000, one thread: in Delaunator builds`, time.sum / time.build, '≤ 3');
    if (outside)
      report(
        `${name}: our time over the outside command's`,
        time.sum / runOutside(outside, points, circulations).seconds,
        'about 0.5',
      );
  }
}

function plainLoop(points, charges, targets) {
  const values = new Float64Array(targets);
  for (let i = 0; i < targets; i++) {
    let value = 0;
    for (let j = 0; j < charges.length; j++) {
      const dx = points[3 * i] - points[3 * j],
        dy = points[3 * i + 1] - points[3 * j + 1],
        dz = points[3 * i + 2] - points[3 * j + 2];
      const r = Math.sqrt(dx * dx + dy * dy + dz * dz);
      if (j !== i) value += (charges[j] * Math.exp(-r)) / r;
    }
    values[i] = value;
  }
  return values;
}

export function screenedCoulomb() {
  const [count, targets] = [128_000, 500];
  const [small, large] = [count, 10 * count].map((size) => [clouds.cube(size), randomValues(size, 2)]);
  const fast = (input, threads = 1) => sum(yukawa(1), ...input, { tolerance: 1e-4, threads });
  const time = race(
    { plain: () => plainLoop(...small, targets), one: () => fast(small), two: () => fast(small, 2) },
    2,
  );
  report('N = 128,000, 1e-4: seconds on one thread', time.one);
  report(
    'achieved error',
    relativeL2(fast(small, 2).slice(0, targets), plainLoop(...small, targets)),
    '≤ 1e-4',
  );
  report(
    `gain over a plain double loop, from ${targets} targets`,
    (time.plain * count) / targets / time.one,
    '≥ 30',
  );
  report('gain from a second thread', time.one / time.two);
  report('cost of ten times the points', race({ large: () => fast(large) }, 1).large / time.one, '≤ 15');
}
