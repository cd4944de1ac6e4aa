interface NodeModules {
  fs: typeof import('fs');
  os: typeof import('os');
  worker_threads: typeof import('worker_threads');
}

/** A module of Node's, or nothing in a browser. It takes no import that a bundler would trip over. */
export function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] | undefined {
  return globalThis.process?.getBuiltinModule?.(name) as NodeModules[Name] | undefined;
}
