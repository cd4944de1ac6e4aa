// All that formulas use of mathjs.
export { parse } from 'mathjs/number';
