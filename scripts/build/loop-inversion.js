// V8 computes a value where it is used, and moves that out of a loop only if the loop's body is sure to run. In a `for` loop it is not,
// so whatever was worked out before the loop for its sake is worked out again in each round. This transform of the kernels' source turns
//   for (start; test; step) body   into   { start; if (test) do body while (step, test) }.
import { Node, NodeKind } from 'assemblyscript';

function inverted({ initializer, condition, incrementor, body, range }) {
  const test = incrementor ? Node.createCommaExpression([incrementor, condition], range) : condition;
  const loop = Node.createIfStatement(condition, Node.createDoStatement(body, test, range), null, range);
  return Node.createBlockStatement(initializer ? [initializer, loop] : [loop], range);
}

function rewritten(node) {
  for (const key of ['statements', 'members']) node[key] &&= node[key].map(rewritten);
  for (const key of ['body', 'ifTrue', 'ifFalse']) node[key] &&= rewritten(node[key]);
  return node.kind === NodeKind.For && node.condition ? inverted(node) : node;
}

export const loopInversion = {
  afterParse({ sources }) {
    for (const source of sources) if (!source.isLibrary) rewritten(source);
  },
};
