// The module that build.js writes.
import type { Resvg } from '@resvg/resvg-wasm';

/** The rasteriser's WebAssembly and the font, each deflated and in base64. */
export const binary: string;
export const font: string;

export interface Rasteriser {
  Resvg: typeof Resvg;
  memory: WebAssembly.Memory;
}

export function instantiate(compiled: WebAssembly.Module): Rasteriser;
