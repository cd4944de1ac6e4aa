/** The integrals that an inviscid flow in the free plane keeps. */
export interface Invariants {
  /** The circulation Γ = ∫ ω dA. */
  circulation: number;
  /** The linear impulse (∫ y·ω dA, −∫ x·ω dA). */
  impulse: [x: number, y: number];
  /** The second moment ∫ (x² + y²)·ω dA, about the origin. */
  secondMoment: number;
  /** The enstrophy ½∫ ω² dA. */
  enstrophy: number;
  /**
   * The energy ½∫ ψ·ω dA, with ψ = −(1/2π)∫ ω·ln r dA. When Γ = 0 this is the kinetic energy. Under a deformation
   * radius R it is ½∫(|u|² + ψ²/R²) dA.
   */
  energy: number;
}
