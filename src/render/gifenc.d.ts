// gifenc has no type declarations.
declare module 'gifenc/dist/gifenc.js' {
  type Palette = number[][];
  const gifenc: {
    GIFEncoder(): {
      writeFrame(
        indices: Uint8Array,
        width: number,
        height: number,
        options: { palette?: Palette; delay: number },
      ): void;
      finish(): void;
      bytes(): Uint8Array;
    };
    applyPalette(rgba: Uint8Array, palette: Palette): Uint8Array;
  };
  export default gifenc;
}
