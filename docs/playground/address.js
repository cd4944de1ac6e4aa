// The playground's whole state as the fragment of its address, so that a link shares it and a reload keeps it.
import { presets, quantitiesOf } from './presets.js';

/** More would not fit the mesh. */
export const MOST_VORTICES = 40;

const slugOf = (title) =>
  title
    .normalize('NFD')
    .replace(/[^\w ]/g, '')
    .replaceAll(' ', '-')
    .toLowerCase();

/** How each flow starts. A vortex is its x, its y and its sign. */
export function firstStateOf(flow = Object.keys(presets)[0]) {
  const [[viscosity], [quantity]] = [presets[flow].viscosities, quantitiesOf(flow)];
  return { flow, viscosity, quantity, vortices: [] };
}

export function fragmentOf({ flow, viscosity, quantity, mesh, tracers, sign, vortices }) {
  const entries = { flow: slugOf(flow), viscosity, colours: quantity, mesh: +mesh, tracers: +tracers, sign };
  if (vortices.length > 0) entries.vortices = vortices.map((vortex) => vortex.join('_')).join('*');
  return `#${new URLSearchParams(entries)}`;
}

/** The state that a fragment names, and the names of its entries that could not be used. */
export function stateIn(fragment) {
  const given = new URLSearchParams(fragment.slice(1));
  const unusable = [];
  const choice = (name, choices, textOf = String) => {
    const found = choices.find((each) => textOf(each) === given.get(name));
    if (found === undefined && given.has(name)) unusable.push(name);
    return found ?? choices[0];
  };
  const flow = choice('flow', Object.keys(presets), slugOf);
  const { viscosities, view } = presets[flow];
  const isVortex = ([x, y, sign]) =>
    Math.abs(sign) === 1 &&
    [x, y].every((place, k) => place >= view.bounds[k] && place <= view.bounds[k + 2]);
  const listed = given.get('vortices')?.split('*') ?? [];
  const vortices = listed
    .map((text) => text.split('_', 3).map((part) => Number(part || NaN)))
    .filter(isVortex)
    .slice(0, MOST_VORTICES);
  if (vortices.length < listed.length) unusable.push('vortices');
  const state = {
    flow,
    viscosity: choice('viscosity', viscosities),
    quantity: choice('colours', quantitiesOf(flow)),
    mesh: choice('mesh', [0, 1]) === 1,
    tracers: choice('tracers', [1, 0]) === 1,
    sign: choice('sign', [1, -1]),
    vortices,
  };
  return { state, unusable };
}
