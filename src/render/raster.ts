import { createRequire } from 'node:module';
import { Resvg, type RenderedImage } from '@resvg/resvg-js';
import { FONT } from './svg.js';

/** Only the bundled font is used, so that a picture is the same on every machine. */
function rasterize(svg: string): RenderedImage {
  const fontFile = createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf');
  return new Resvg(svg, {
    font: { fontFiles: [fontFile], loadSystemFonts: false, defaultFontFamily: FONT },
  }).render();
}

/** Turns an SVG document, such as a plot, into the bytes of a PNG file. */
export function svgToPng(svg: string): Uint8Array {
  return rasterize(svg).asPng();
}
