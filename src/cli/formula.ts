import { createRequire } from 'node:module';
import type { MathNode } from 'mathjs';
import { explainName, explainSyntax, FUNCTIONS, NAMES, VALUES } from './formula-mistakes.js';

const NODES = [
  'OperatorNode',
  'ConstantNode',
  'SymbolNode',
  'ParenthesisNode',
  'FunctionNode',
  'ConditionalNode',
  'RelationalNode',
];

type Node = MathNode & { name?: string; args?: MathNode[]; value?: unknown };

/** An arithmetic expression in x, y and r as a function. It can only calculate; true counts as 1. */
export function compileFormula(text: string, firstVariable = 'x'): (x: number, y: number) => number {
  // Few scenarios need mathjs's parser, so the build keeps it in a file of its own.
  const { parse } = createRequire(import.meta.url)('#mathjs') as typeof import('mathjs');
  const tree = explaining(text, () => parse(text));
  tree.traverse((node: Node, role, parent) => {
    if (node.name !== firstVariable || role === 'fn') check(text, node, role === 'fn' ? parent : undefined);
  });
  const code = explaining(text, () => tree.compile());
  return (x, y) =>
    Number(
      explaining(text, () =>
        code.evaluate(
          new Map([
            [firstVariable, x],
            ['x', x],
            ['y', y],
            ['r', Math.hypot(x, y)],
          ]),
        ),
      ),
    );
}

function explaining<Result>(text: string, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    const { message, char } = cause as Error & { char?: number };
    throw new Error(explainSyntax(text, message.replace(/ \(char \d+\)$/, ''), char && char - 1), { cause });
  }
}

/** `call` is the node that calls this one as a function. */
function check(text: string, node: Node, call?: Node): void {
  const { type, name = '' } = node;
  const fail = (message: string): never => {
    throw new Error(message);
  };
  if (!NODES.includes(type) || (type === 'ConstantNode' && node.value === undefined))
    fail(
      explainSyntax(
        text,
        `"${node.toString()}" is not allowed; a formula may use arithmetic, comparisons and ${NAMES.join(', ')}`,
      ),
    );
  if (type !== 'SymbolNode') return;
  if (!NAMES.includes(name)) fail(explainName(text, name));
  const found = call?.args?.length ?? 0;
  if (call && VALUES.includes(name))
    fail(explainName(text, name, `${name} is no function. To multiply, write ${name} * (…).`, '\\s*\\('));
  const [least, most] = FUNCTIONS[name] ?? [0, 0];
  if (!call && least > 0)
    fail(explainName(text, name, `${name} is a function. Write ${name}(…).`, '(?!\\s*\\()'));
  if (found < least || found > most)
    fail(
      explainName(
        text,
        name,
        `${name} takes ${least} argument${least > 1 ? 's' : ''}, but has ${found}. Decimals are written with a point.`,
      ),
    );
}
