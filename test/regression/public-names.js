// Every name that a user's program, script or scenario can depend on, one a line.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import ts from 'typescript';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

/** Exports with their members, parameters and literal choices, from the declarations that users compile against. */
async function libraryNames() {
  const entries = Object.entries(manifest.exports).filter(([, files]) => files.types);
  const program = ts.createProgram(
    entries.map(([, { types }]) => types),
    { module: ts.ModuleKind.NodeNext, strict: true, types: [] },
  );
  const checker = program.getTypeChecker();
  const isOurs = (symbol) =>
    symbol.declarations?.some((node) => node.getSourceFile().fileName.includes('dist/'));
  const isPublic = ({ valueDeclaration: node }) =>
    !node || !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);

  function* namesIn(path, type, depth) {
    if (type.isUnion()) {
      for (const part of type.types) yield* namesIn(path, part, depth);
    } else if (type.isLiteral()) {
      yield `${path} = ${type.value}`;
    } else if (depth > 0) {
      for (const member of type.getProperties().filter(isOurs).filter(isPublic)) {
        if (member.name === 'prototype') continue;
        yield `${path}.${member.name}`;
        yield* namesIn(`${path}.${member.name}`, checker.getTypeOfSymbol(member), depth - 1);
      }
      for (const { parameters } of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
        for (const [i, parameter] of parameters.entries()) {
          yield `${path}(${i})`;
          yield* namesIn(`${path}(${i})`, checker.getTypeOfSymbol(parameter), depth - 1);
        }
      }
    }
  }

  const names = Object.keys(manifest.exports).map((entry) => `trivortex${entry.slice(1)}`);
  for (const [entry, { types }] of entries) {
    const module = `trivortex${entry.slice(1)}`;
    names.push(...Object.keys(await import(module)).map((name) => `${module}: value ${name}`));
    for (const alias of checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(types)),
    )) {
      const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
      const path = `${module}: ${alias.name}`;
      names.push(path);
      if (symbol.flags & ts.SymbolFlags.Type)
        names.push(...namesIn(path, checker.getDeclaredTypeOfSymbol(symbol), 2));
      if (symbol.flags & ts.SymbolFlags.Value)
        names.push(...namesIn(path, checker.getTypeOfSymbol(symbol), 2));
    }
  }
  return names;
}

function commandNames() {
  const help = (...words) =>
    execFileSync(process.execPath, [manifest.bin.trivortex, ...words, '--help'], { encoding: 'utf8' });
  const flagsIn = (text) =>
    [...text.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)/gm)].flatMap((match) => match.slice(1));
  const overview = help();
  const commands = [...overview.split('Commands:')[1].matchAll(/^ {2}(?!help)(\w+)/gm)].map(
    (match) => match[1],
  );
  return [
    ...flagsIn(overview),
    ...commands.flatMap((command) => [
      command,
      ...flagsIn(help(command)).map((flag) => flag && `${command} ${flag}`),
    ]),
  ]
    .filter(Boolean)
    .map((name) => `command: ${name}`);
}

function* scenarioNames(path, { properties = {}, items = [], oneOf = [], anyOf = [], ...schema }) {
  const kind = properties.type?.const ? `[${properties.type.const}]` : '';
  for (const choice of schema.enum ?? ('const' in schema ? [schema.const] : [])) yield `${path} = ${choice}`;
  for (const part of [items, oneOf, anyOf].flat()) yield* scenarioNames(path, part);
  for (const [key, part] of Object.entries(properties)) {
    yield `${path}${kind}.${key}`;
    yield* scenarioNames(`${path}${kind}.${key}`, part);
  }
}

export async function publicNames() {
  const schema = JSON.parse(readFileSync(manifest.exports['./scenario.schema.json'], 'utf8'));
  return new Set([...(await libraryNames()), ...commandNames(), ...scenarioNames('scenario', schema)].sort());
}
