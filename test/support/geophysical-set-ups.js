// Seeded random set-ups with a deformation radius or beta. They are those of set-ups.js that have no bodies.
import { dice } from './outlines.js';
import { randomSetUp } from './set-ups.js';

export function geophysicalSetUp(seed) {
  const { scaled, chance, oneOf } = dice(seed + 4e6);
  let setUp;
  for (let draw = 1000 * seed; !setUp || setUp.walls.some(({ fluid }) => fluid === 'outside'); draw++)
    setUp = randomSetUp(draw);
  const isOpen = setUp.walls.length === 0 && !setUp.period;
  const isScreened = isOpen || (setUp.period && chance(0.6));
  return {
    ...setUp,
    mobility: undefined,
    deformationRadius: isScreened ? scaled(0.07, 2) : undefined,
    beta: !isScreened || chance(0.7) ? oneOf([-1, 1]) * scaled(0.5, 10) : 0,
    accuracy: Math.max(3e-3, setUp.accuracy),
    time: Math.min(setUp.time, 1.5),
  };
}
