// Tracers that show the stream. Each lives a short while and is then sown anew, so they cover the view evenly.
const COUNT = 900;
/** In frames. */
const [LIFE, TRAIL] = [70, 10];

export class Streaks {
  constructor(bounds) {
    this.bounds = bounds;
    this.ages = Array.from({ length: COUNT }, (_, i) => i % LIFE);
    /** Each tracer's last places, the newest first. */
    this.trails = this.ages.map(() => [this.anywhere()]);
  }

  anywhere() {
    const { bounds } = this;
    return [0, 1].map((k) => bounds[k] + Math.random() * (bounds[k + 2] - bounds[k]));
  }

  /** Moves them by Heun's rule, while `advance` takes the flow on. */
  follow(flow, advance) {
    const starts = this.trails.flatMap(([place]) => place);
    const [before, time] = [flow.velocity(starts), flow.time];
    advance();
    const dt = flow.time - time;
    const after = flow.velocity(starts.map((x, i) => x + dt * before[i]));
    this.trails = this.trails.map((trail, i) => {
      const place = trail[0].map((x, k) => x + (dt * (before[2 * i + k] + after[2 * i + k])) / 2);
      const isInView = place.every((x, k) => x >= this.bounds[k] && x <= this.bounds[k + 2]);
      this.ages[i] = (this.ages[i] + 1) % LIFE;
      if (this.ages[i] === 0) return [this.anywhere()];
      return isInView ? [place, ...trail.slice(0, TRAIL)] : [this.opposite(place)];
    });
  }

  /** What leaves by one edge comes back by the other, so that a stream does not sweep its inlet clear. */
  opposite(place) {
    return place.map((x, k) => {
      const side = this.bounds[k + 2] - this.bounds[k];
      return x - side * Math.floor((x - this.bounds[k]) / side);
    });
  }
}
