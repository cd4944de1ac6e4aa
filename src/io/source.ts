// Which of a file's arrays give the vorticity.
import type { MeshData, NamedValues } from './mesh-data.js';
import {
  namesBookkeeping,
  namesOtherQuantity,
  namesTurbulence,
  namesVelocityVector,
  namesVorticity,
  plainName,
  validityRuleOf,
  VELOCITY_PAIRS,
  velocityNameOf,
} from './quantities.js';
import { FileError, quote } from './text-file.js';

/** The vorticity itself, or a velocity as two scalars or one vector. */
export interface Source {
  quantity: 'vorticity' | 'velocity';
  arrays: NamedValues[];
}

export interface Wanted {
  vorticity?: string;
  velocity?: readonly string[];
}

const isScalar = ({ components = 1 }: NamedValues): boolean => components === 1;

export function chooseSource(path: string, { arrays }: MeshData, wanted: Wanted): Source {
  const fail = (problem: string): never => {
    const choices = arrays.length > 0 ? ` It has ${arrays.map(({ name }) => quote(name)).join(', ')}.` : '';
    throw new FileError(
      path,
      undefined,
      `${problem}.${choices} Give the vorticity option a name or a formula, or the velocity option the names of u and v.`,
    );
  };
  /** The one array that passes the first test that any passes. Values at the points go before those on cells. */
  const find = (what: string, ...tests: ((array: NamedValues) => boolean)[]): NamedValues | undefined => {
    const [found = []] = tests
      .flatMap((test) =>
        [false, true].map((onCells) => arrays.filter((array) => !array.onCells !== onCells && test(array))),
      )
      .filter((matches) => matches.length > 0);
    return found.length > 1 ? fail(`several columns or arrays could be ${what}`) : found[0];
  };
  const named = (name: string): NamedValues =>
    find(
      quote(name),
      (array) => array.name === name,
      (array) => plainName(array.name) === plainName(name),
    ) ?? fail(`there is no column or array ${quote(name)}`);

  if (wanted.vorticity !== undefined) {
    const array = named(wanted.vorticity);
    if (array.components === 2) fail(`${quote(array.name)} is a vector in the plane, so it is no vorticity`);
    return { quantity: 'vorticity', arrays: [array] };
  }
  if (wanted.velocity) {
    const chosen = wanted.velocity.map(named);
    if (
      chosen.some((array) => isScalar(array) !== (chosen.length === 2) || array.onCells !== chosen[0].onCells)
    )
      fail('the velocity must be one vector or two scalars');
    return { quantity: 'velocity', arrays: chosen };
  }

  const isTurbulent = arrays.some(({ name }) => namesTurbulence(name));
  const isDissipation = (array: NamedValues): boolean =>
    isTurbulent && isScalar(array) && plainName(array.name) === 'omega';
  const mayBeVorticity = (array: NamedValues): boolean => array.components !== 2 && !isDissipation(array);
  const vorticity = find('the vorticity', (array) => mayBeVorticity(array) && namesVorticity(array.name));
  if (vorticity) return { quantity: 'vorticity', arrays: [vorticity] };

  for (const isMean of [false, true]) {
    const isOfKind = ({ name }: NamedValues): boolean => velocityNameOf(name).isMean === isMean;
    for (const pair of VELOCITY_PAIRS) {
      const tests = pair.map(
        (spelling) => (array: NamedValues) =>
          isScalar(array) && isOfKind(array) && velocityNameOf(array.name).spelling === spelling,
      );
      if (!tests.every((test) => arrays.some(test))) continue;
      const [u, v] = tests.map((test) => find('the velocity', test) as NamedValues);
      if (u.onCells === v.onCells) return { quantity: 'velocity', arrays: [u, v] };
    }
    const vector = find(
      'the velocity',
      (array) => !isScalar(array) && isOfKind(array) && namesVelocityVector(array.name),
    );
    if (vector) return { quantity: 'velocity', arrays: [vector] };
  }

  const isField = (array: NamedValues): boolean =>
    isScalar(array) &&
    !array.isCoordinate &&
    !namesBookkeeping(array.name) &&
    !validityRuleOf(array.name) &&
    !(array.onCells && array.isInteger);
  const isUnknown = (array: NamedValues): boolean =>
    isField(array) && mayBeVorticity(array) && !namesOtherQuantity(array.name);
  const only = arrays.some(isUnknown) ? find('the vorticity', isField) : undefined;
  return only && isUnknown(only)
    ? { quantity: 'vorticity', arrays: [only] }
    : fail('it holds no vorticity and no velocity');
}
