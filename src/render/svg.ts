import { escapeXml } from '../numerics/xml-text.js';

export const FONT = 'DejaVu Sans';
export const INK = '#22262b';

type Attributes = Record<string, string | number | undefined>;

/** An element with escaped attributes. Its content must be markup already. */
export function element(name: string, attributes: Attributes, ...content: string[]): string {
  const pairs = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(
      ([key, value]) => ` ${key}="${typeof value === 'number' ? pixels(value) : escapeXml(value as string)}"`,
    );
  return `<${name}${pairs.join('')}>${content.join('')}</${name}>`;
}

export function pixels(value: number): number {
  return Math.round(value * 100) / 100;
}

export function label(
  text: string,
  x: number,
  y: number,
  anchor: 'start' | 'middle' | 'end',
  more: Attributes = {},
): string {
  return element('text', { x, y, 'text-anchor': anchor, fill: INK, ...more }, escapeXml(text));
}

export function stroke(path: string, color: string, width: number, more: Attributes = {}): string {
  return element('path', {
    d: path,
    fill: 'none',
    stroke: color,
    'stroke-width': width,
    'stroke-linejoin': 'round',
    ...more,
  });
}

/** A white page of `width` × `height` units, shown `zoom` pixels to the unit. */
export function page(width: number, height: number, zoom: number, ...content: string[]): string {
  const size = {
    width: Math.round(width * zoom),
    height: Math.round(height * zoom),
    viewBox: `0 0 ${width} ${height}`,
  };
  const font = { 'font-family': `${FONT}, Verdana, sans-serif`, 'font-size': 13 };
  return element(
    'svg',
    { xmlns: 'http://www.w3.org/2000/svg', ...size, ...font },
    element('rect', { width, height, fill: '#fff' }),
    ...content,
  );
}

export function timeLabel(time: number | undefined, right: number, y: number): string {
  return time === undefined
    ? ''
    : label(`t = ${Number(time.toPrecision(5))}`, right, y, 'end', { 'font-size': 15 });
}
