// The units that the names of columns give, however they are spelled.

export interface Unit {
  symbol: string;
  /** The unit's size in metres or seconds. It is NaN for pixels and frames, which only a calibration converts. */
  size: number;
}

export interface SpeedUnit {
  length: Unit;
  time: Unit;
}

type Spellings = [symbol: string, size: number, pattern: string][];

const METRE = 'met(?:er|re)s?';
const SECOND = 'sec(?:ond)?s?';
// The first that fits wins, so mms-1 is mm/s and not m/ms.
const LENGTHS: Spellings = [
  ['km', 1e3, `km|kilo${METRE}`],
  ['cm', 1e-2, `cm|centi${METRE}`],
  ['mm', 1e-3, `mm|milli${METRE}`],
  ['µm', 1e-6, `[uμ]m|micro${METRE}|microns?`],
  ['nm', 1e-9, `nm|nano${METRE}`],
  ['m', 1, `m|${METRE}`],
  ['in', 0.0254, 'in|inch(?:es)?'],
  ['ft', 0.3048, 'ft|foot|feet'],
  ['px', NaN, 'px|pix|pixels?'],
];
const TIMES: Spellings = [
  ['s', 1, `s|${SECOND}`],
  ['ms', 1e-3, `ms|m${SECOND}|milli${SECOND}`],
  ['µs', 1e-6, `[uμ]s|[uμ]${SECOND}|micro${SECOND}`],
  ['min', 60, 'min|minutes?'],
  ['h', 3600, 'h|hr|hours?'],
  ['day', 86_400, 'days?'],
  ['frame', NaN, 'frames?|dt'],
];

export const UNIT_SYMBOLS = [LENGTHS, TIMES].map((units) => units.map(([symbol]) => symbol).join(', '));

const [LENGTH, TIME] = [LENGTHS, TIMES].map(
  (units) => `(${units.map(([, , pattern]) => pattern).join('|')})`,
);
const SPEED = `${LENGTH}(?:(?: ?/ ?|[ _]per[ _]|[ _p])${TIME}|[ ._*·⋅]*${TIME} ?-1)`;
const RATE = `(?:1|rad)?(?:(?: ?/ ?|[ _]?per[ _])${TIME}|[ ._*·⋅]*${TIME} ?-1)|hz`;

/** Without powers' marks, superscripts or letter case: "m·s⁻¹" and "M S^{-1}" both end in "s-1". */
function plainSpelling(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[−–]/g, '-')
    .replace(/\^\(-1\)/, '-1')
    .replace(/[{}^$]|\*\*/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** A number or an angle's unit before a unit changes it, as in "10-5 s-1" and "deg s-1". */
const FACTOR = /[ _,(x×*](?:\d[\d.e+-]*|deg(?:rees?)?|°|rev)$/;

/** A unit that ends a name: alone in brackets, or after `lead`. One with a factor, such as [0.1 m], is not matched. */
function endingIn(unit: string, lead: string): (name: string) => string[] | undefined {
  const pattern = new RegExp(`[[(] ?(?:${unit}) ?[\\])]$|(?:${lead})(?:${unit})$`);
  return (name) => {
    const plain = plainSpelling(name);
    const found = pattern.exec(plain);
    return found && !FACTOR.test(plain.slice(0, found.index)) ? found.slice(1).filter(Boolean) : undefined;
  };
}

const lengthIn = endingIn(LENGTH, '^[xy]|[ _/,]');
const speedIn = endingIn(SPEED, '[ _/,]');
// Beside u, _m and _in more often mark a mean and an inlet.
const displacementIn = endingIn(LENGTH, ' ');
const rateIn = endingIn(RATE, '[ _,]');

function unitSpelled(units: Spellings, word: string): Unit {
  const [symbol, size] = units.find(([, , pattern]) =>
    new RegExp(`^(?:${pattern})$`).test(word),
  ) as Spellings[0];
  return { symbol, size };
}

/** The unit of a coordinate such as "x [mm]", "x_mm" or "X pixel". */
export function lengthUnitOf(name: string): Unit | undefined {
  const [length] = lengthIn(name) ?? [];
  return length ? unitSpelled(LENGTHS, length) : undefined;
}

/** The unit of a velocity such as "U m/s" or "u [m s^-1]". A length alone is a displacement in one frame. */
export function speedUnitOf(name: string): SpeedUnit | undefined {
  const [length, time = 'frame'] = speedIn(name) ?? displacementIn(name) ?? [];
  return length ? { length: unitSpelled(LENGTHS, length), time: unitSpelled(TIMES, time) } : undefined;
}

/** The unit of time of a vorticity such as "omega [1/s]". */
export function timeUnitOf(name: string): Unit | undefined {
  const found = rateIn(name);
  return found && unitSpelled(TIMES, found[0] ?? 's');
}

const WHOLE_SPEED = new RegExp(`^${SPEED}$`);
const TRAILING_SPEED = new RegExp(`(?: in |[ _/,]+)${SPEED}$`);

/** A unit of speed that stands alone, such as "mm/s". */
export function parseSpeedUnit(text: string): SpeedUnit | undefined {
  return WHOLE_SPEED.test(plainSpelling(text)) ? speedUnitOf(`[${text}]`) : undefined;
}

/** A name without a unit of speed that no brackets set apart: "u_m_s" is "u". */
export function withoutSpeedUnit(name: string): string {
  return plainSpelling(name).replace(TRAILING_SPEED, '');
}

/** How many of the unit `to` make one of `from`; NaN if that takes a calibration. */
export function ratioOf(from: Unit, to: Unit): number {
  return from.symbol === to.symbol ? 1 : from.size / to.size;
}
