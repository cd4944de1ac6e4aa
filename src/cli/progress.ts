import { Presets, SingleBar } from 'cli-progress';

/** Shows how far a run is: a bar with the time left on a terminal, and a line at each output elsewhere. */
export class Progress {
  private readonly bar?: SingleBar;
  private readonly started = performance.now();

  constructor(
    private readonly from: number,
    private readonly to: number,
    private readonly quiet: boolean,
  ) {
    if (quiet || !process.stderr.isTTY) return;
    this.bar = new SingleBar(
      { format: '{bar} {status}', barsize: 30, linewrap: true },
      Presets.shades_classic,
    );
    this.bar.start(to, from, { status: this.status(from) });
  }

  step(time: number): void {
    this.bar?.update(time, { status: this.status(time) });
  }

  output(time: number): void {
    if (!this.bar && !this.quiet) console.error(this.status(time));
  }

  stop(): void {
    this.bar?.stop();
  }

  private status(time: number): string {
    const place = `t = ${Number(time.toPrecision(5))} of ${Number(this.to.toPrecision(5))}`;
    if (time <= this.from) return place;
    const seconds = Math.round(
      (((performance.now() - this.started) / 1000) * (this.to - time)) / (time - this.from),
    );
    return `${place}, about ${seconds < 120 ? `${seconds} s` : seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`} left`;
  }
}
