import { createRequire } from 'node:module';
import type { MathNode } from 'mathjs';

const NODES = [
  'OperatorNode',
  'ConstantNode',
  'SymbolNode',
  'ParenthesisNode',
  'FunctionNode',
  'ConditionalNode',
  'RelationalNode',
];
const NAMES =
  'x y r pi e abs sign sqrt exp log sin cos tan asin acos atan atan2 sinh cosh tanh min max hypot floor ceil'.split(
    ' ',
  );

/** An arithmetic expression in x, y and r as a function. It can only calculate; true counts as 1. */
export function compileFormula(text: string): (x: number, y: number) => number {
  // The library takes long to load, and few scenarios need it.
  const { parse } = createRequire(import.meta.url)('mathjs/number') as typeof import('mathjs');
  const tree = parse(text);
  tree.traverse((node: MathNode & { name?: string }) => {
    if (!NODES.includes(node.type) || (node.type === 'SymbolNode' && !NAMES.includes(node.name as string))) {
      throw new Error(
        `"${node.toString()}" is not allowed in a formula, which may use arithmetic, comparisons and ${NAMES.join(', ')}.`,
      );
    }
  });
  const code = tree.compile();
  return (x, y) =>
    Number(
      code.evaluate(
        new Map([
          ['x', x],
          ['y', y],
          ['r', Math.hypot(x, y)],
        ]),
      ),
    );
}
