/**
 * Pictures of flows and plots of curves, for Node. Each function returns a file's contents.
 *
 * @module trivortex/render
 */
export { animatedGif, type GifOptions } from './gif.js';
export { vorticityPng, vorticitySvg, type PictureOptions } from './picture.js';
export { plotSvg, type PlotOptions, type Series } from './plot.js';
export { svgToPng } from './raster.js';
export { spacePng, type SpacePictureOptions, type SpaceScene } from './space-picture.js';
export type { GridValues } from './shading.js';
export type { Scene } from './scene.js';
