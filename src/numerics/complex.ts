/** An immutable complex number, for formulas outside the hot loops. */
export class Complex {
  constructor(
    readonly re: number,
    readonly im: number = 0,
  ) {}

  get normSquared(): number {
    return this.re * this.re + this.im * this.im;
  }

  plus(z: Complex): Complex {
    return new Complex(this.re + z.re, this.im + z.im);
  }

  minus(z: Complex): Complex {
    return new Complex(this.re - z.re, this.im - z.im);
  }

  shift(real: number): Complex {
    return new Complex(this.re + real, this.im);
  }

  scale(factor: number): Complex {
    return new Complex(this.re * factor, this.im * factor);
  }

  times(z: Complex): Complex {
    return new Complex(this.re * z.re - this.im * z.im, this.re * z.im + this.im * z.re);
  }

  over(z: Complex): Complex {
    return new Complex(this.dot(z) / z.normSquared, z.cross(this) / z.normSquared);
  }

  dot(z: Complex): number {
    return this.re * z.re + this.im * z.im;
  }

  cross(z: Complex): number {
    return this.re * z.im - this.im * z.re;
  }

  /** The principal logarithm, kept finite at 0, where every caller multiplies it by 0. */
  log(): Complex {
    return new Complex(0.5 * Math.log(this.normSquared + 1e-300), Math.atan2(this.im, this.re));
  }

  /** The root with a real part of at least 0. */
  sqrt(): Complex {
    const size = Math.sqrt(Math.hypot(this.re, this.im));
    const angle = 0.5 * Math.atan2(this.im, this.re);
    return new Complex(size * Math.cos(angle), size * Math.sin(angle));
  }
}
