// A flow reads its options once. JavaScript would accept an assignment to one and do nothing, so each name gets a setter that refuses it.

/** The options of one class of flow, which it has as its static `fixedOptions`. */
interface FixedOptions {
  /** The class's name, which a minifier may take from the class itself. */
  owner: string;
  names: readonly string[];
  /** How a new flow goes on from this one. */
  restart?: string;
}

/** These effects belong to a `Simulation`, and are refused on every flow. */
const EFFECTS = ['freestream', 'viscosity'];

const guarded = new WeakSet<object>();

function adviceOn(name: string, { owner, names, restart }: FixedOptions): string {
  if (!names.includes(name)) return `A ${owner} has no ${name}. Make a Simulation with that option.`;
  const fixed = `The option ${name} is fixed when a flow is made, and assigning it does not change the flow.`;
  return restart
    ? `${fixed} To go on with another ${name}, ${restart}`
    : `${fixed} Make a new ${owner} with the option, from this one's present state.`;
}

/** The prototype and those that it inherits from. */
function chainOf(prototype: object | null): object[] {
  return prototype ? [prototype, ...chainOf(Object.getPrototypeOf(prototype))] : [];
}

function guard(
  prototype: object,
  name: string,
  advice: string,
  warn: (flow: object, message: string) => void,
): void {
  const inherited = chainOf(prototype)
    .map((link) => Object.getOwnPropertyDescriptor(link, name))
    .find(Boolean);
  Object.defineProperty(prototype, name, {
    configurable: true,
    get: inherited?.get ?? (() => inherited?.value),
    set(this: object, value: unknown) {
      const subclasses = chainOf(Object.getPrototypeOf(this)).filter((link) =>
        Object.prototype.isPrototypeOf.call(prototype, link),
      );
      // A method may be replaced by another, and a subclass may keep a value of its own under a name that is free.
      if (inherited ? !(inherited.value && typeof value === 'function') : subclasses.length === 0)
        throw new TypeError(advice);
      Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true });
      const isTheirs = subclasses.some(({ constructor }) => String(constructor).includes(`this.${name}`));
      if (!inherited && !isTheirs) warn(this, advice);
    },
  });
}

/** Guards the library's class from which this prototype descends. It is done on first use, so that a bundler can drop unused classes. */
export function guardOptions(prototype: object, warn: (flow: object, message: string) => void): void {
  const own = chainOf(prototype).findLast(({ constructor }) => Object.hasOwn(constructor, 'fixedOptions'));
  if (!own || guarded.has(own)) return;
  guarded.add(own);
  const options = Reflect.get(own.constructor, 'fixedOptions') as FixedOptions;
  const names = new Set([...options.names, ...EFFECTS]);
  // An assigned listener does take effect.
  names.delete('onWarning');
  for (const name of names) guard(own, name, adviceOn(name, options), warn);
}
