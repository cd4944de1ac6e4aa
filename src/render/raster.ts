// resvg as WebAssembly: its memory is freed at once, and a fault in it is an exception, not the end of the process.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import { show } from '../numerics/checks.js';
import { PAGE_BYTES, pagesThatFit, reserving } from '../wasm/address-space.js';
import { withMemoryLimit } from '../wasm/memory-limit.js';
import { binary, font, instantiate, type Rasteriser } from './resvg.js';
import { FONT } from './svg.js';

const MAX_PIXELS = 100e6;
const MAX_SIDE = 32_767;
const MOST_PAGES = 2 ** 31 / PAGE_BYTES;
/** WebAssembly memory never shrinks, so a rasteriser that has grown past this is let go. */
const MOST_KEPT_BYTES = 256 * 2 ** 20;

let loaded: { compiled: WebAssembly.Module; fontBuffers: Uint8Array[] } | undefined;
let idle: Rasteriser | undefined;

const unpacked = (base64: string): Uint8Array<ArrayBuffer> => inflateSync(Buffer.from(base64, 'base64'));

/**
 * Turns an SVG document, such as a plot, into the bytes of a PNG file, of up to 100 million pixels and 32,767 a side.
 * Only the bundled font is used, so that a picture is the same on every machine. Local picture files that an `<image>`
 * names are read in.
 */
export function svgToPng(svg: string): Uint8Array {
  if (typeof svg !== 'string' && !ArrayBuffer.isView(svg))
    throw new TypeError(`svg must be a string, but is ${show(svg)}.`);
  const { compiled, fontBuffers } = (loaded ??= {
    compiled: new WebAssembly.Module(withMemoryLimit(unpacked(binary), Math.min(MOST_PAGES, pagesThatFit()))),
    fontBuffers: [unpacked(font)],
  });
  const rasteriser = idle ?? reserving(() => instantiate(compiled));
  idle = undefined;
  let isSound = true;
  try {
    return Buffer.from(
      pngOf(
        new rasteriser.Resvg(withImagesInlined(Buffer.from(svg).toString()), {
          font: { fontBuffers, defaultFontFamily: FONT },
        }),
      ).buffer,
    );
  } catch (cause) {
    if (!(cause instanceof WebAssembly.RuntimeError)) throw cause;
    isSound = false;
    throw new Error(
      'The rasteriser failed on this SVG document. It may need more memory than it may have (2 GiB at most), or have a clipped group that is off the page.',
      { cause },
    );
  } finally {
    if (isSound && rasteriser.memory.buffer.byteLength <= MOST_KEPT_BYTES) idle = rasteriser;
  }
}

/** WebAssembly cannot open the picture files that a document links to. */
function withImagesInlined(svg: string): string {
  return svg.replace(
    /(<image\b[^<>]*?href=["'])([^"'<>]{1,1000}\.(png|jpe?g|gif|svg))(?=["'])/gi,
    (link, start, path, ending) => {
      if (!existsSync(path) || !statSync(path).isFile()) return link;
      return `${start}data:image/${ending.toLowerCase().replace('svg', 'svg+xml')};base64,${readFileSync(path, 'base64')}`;
    },
  );
}

function pngOf(document: InstanceType<Rasteriser['Resvg']>): Uint8Array {
  const { width, height } = document;
  if (width * height > MAX_PIXELS || Math.max(width, height) > MAX_SIDE) {
    document.free();
    throw new RangeError(
      `The picture is ${width} × ${height} pixels, past the limit of ${MAX_PIXELS / 1e6} million pixels or ${MAX_SIDE} a side. Give the SVG a smaller width and height.`,
    );
  }
  const image = document.render();
  const png = image.asPng();
  image.free();
  document.free();
  return png;
}
