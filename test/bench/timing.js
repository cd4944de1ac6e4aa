import Delaunator from 'delaunator';

/** The least time of each task, in seconds. The tasks take turns, so a slow spell of the machine hits them all. */
export function race(tasks, rounds = 5) {
  const best = Object.fromEntries(Object.keys(tasks).map((name) => [name, Infinity]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, task] of Object.entries(tasks)) {
      const start = performance.now();
      task();
      best[name] = Math.min(best[name], (performance.now() - start) / 1000);
    }
  }
  return best;
}

export const delaunatorBuild = (points) => () => new Delaunator(points);

export function report(name, value, target = '') {
  console.log(`  ${name.padEnd(66)} ${String(Number(value.toPrecision(3))).padStart(9)}   ${target}`);
}
