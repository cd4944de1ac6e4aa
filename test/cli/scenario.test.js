import { readdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { hostOf } from '../../build/cli/host.js';
import { loadScenario } from '../../build/scenario/load.js';
import { flowOf } from '../../build/scenario/method.js';
import { jsonSchema } from '../../build/scenario/schema.js';
import { simulationOptionNames } from '../../build/simulation/setup/options.js';
import { scenarioReference } from '../../scripts/docs/scenario-reference.js';
import { scratchFolder } from '../support/files.js';

const file = scratchFolder();
const host = hostOf();
const text = '{ "version": 1, // a comment\n "fields": [{ "type": "perlman" }], "endTime": 1, }';
const build = (...overrides) => flowOf(loadScenario(file('a.json', text), overrides), host);

test('the published schema and its page are current, and reach every option', () => {
  const published = JSON.parse(readFileSync('docs/scenario.schema.json', 'utf8'));
  expect(published).toEqual(jsonSchema());
  expect(readFileSync('docs/reference/scenario.md', 'utf8')).toBe(scenarioReference(published));
  expect(simulationOptionNames.filter((name) => !published.properties[name])).toEqual([
    'field',
    'space',
    'coefficients',
    'operators',
    'onWarning',
  ]);
});

test.each([
  [{ tolerance: 0.1 }, true],
  [{ type: 'adaptive', tolerance: 0.1 }, true],
  [{ type: 'uniform', spacing: 0.5 }, true],
  [{ spacing: 0.5 }, false],
  [{ tolerance: 0.1, count: 5 }, false],
  [{}, false],
])('the published schema and the command agree on the mesh %j', (mesh, isValid) => {
  const published = JSON.parse(readFileSync('docs/scenario.schema.json', 'utf8'));
  const scenario = { version: 1, fields: [{ type: 'perlman' }], mesh, endTime: 1 };
  const load = () => loadScenario(file('mesh.json', JSON.stringify(scenario)), []);
  expect(new Ajv({ strict: false }).validate(published, scenario)).toBe(isValid);
  if (isValid) expect(load().mesh).toMatchObject(mesh);
  else expect(load).toThrow(/mesh/);
});

test.each(readdirSync('examples/scenarios'))('%s takes a step', { tags: 'long' }, (name) => {
  const flow = flowOf(loadScenario(`examples/scenarios/${name}`, []), host);
  flow.step();
  expect(flow.time).toBeGreaterThan(0);
});

test('UTF-16 reads like UTF-8', () => {
  expect(loadScenario(file('b.json', Buffer.from(`\ufeff${text}`, 'utf16le')), [])).toEqual(
    loadScenario(file('a.json', text), []),
  );
});

test('a mesh file is found beside the scenario, and fenced', () => {
  file('square.csv', 'x,y,w\n0,0,1\n1,0,1\n1,1,1\n0,1,1');
  const flow = build('fields=null', 'mesh={"type":"file","path":"square.csv"}');
  expect([...flow.vorticity([0.5, 0.5, 1.1, 0.5]), ...flow.warnings]).toEqual([1, 0]);
});

test.each([
  { type: 'blobs', spacing: 0.1, kernel: { type: 'nordmark', delta: 0.5 }, rezone: { every: 2 } },
  { type: 'desingularized', spacing: 0.1 },
  { type: 'quadrature', count: 1500 },
])('one entry changes the method to $type', (method) => {
  expect(build(`method=${JSON.stringify(method)}`).velocity([2, 0])[1]).toBeNear(1 / 32, { relative: 0.016 });
  expect(() => build(`method=${JSON.stringify(method)}`, 'order=3')).toThrow(
    /order: the method .* does not take this/,
  );
});

test('a formula gives a field', () => {
  const flow = build(
    'fields.0={"type":"formula","vorticity":"r < 1 ? (1 - r^2)^7 : 0","bounds":[-1,-1,1,1]}',
  );
  expect(flow.invariants().circulation).toBeNear(Math.PI / 8, { relative: 0.012 });
});

test.each([
  ['fields.0.type=perlmann', /fields\[0\].type: found "perlmann". Did you mean "perlman"/],
  ['fields[0].Radius=2', /fields\[0\].Radius: unknown name, with the value 2. Did you mean "radius"/],
  ['regrid={"minangle":1}', /Did you mean "minAngle"/],
  ['remesh.tolerance=x', /remesh.tolerance: expected number/],
  ['remesh=0.01', /remesh: expected false or an object, but found 0.01/],
  ['dt=0', /dt: expected number to be >0, but found 0/],
  ['endTime=1,5', /endTime: expected number, but found "1,5"/],
  ['version=2', /reads only up to 1/],
  ['fields.3.radius=1', /has no entry 3/],
  ['__proto__.x=1', /has no entry __proto__/],
  ['remesh={"__proto__":{"tolerance":1}}', /"__proto__" is an unknown name/],
  ['scalars={"__proto__":{"initial":"x"}}', /"__proto__" is an unknown name/],
  ['fields=[{"type":"gaussian","\\u005f_proto__":{"radius":2}}]', /"__proto__" is an unknown name/],
  ['constructor.prototype.viscosity=1', /constructor: unknown name/],
  ['gamma=1', /gamma: unknown name, with the value 1. Valid here/],
  ['beta=1', /beta needs a deformationRadius/],
  ['integrator=leapfrog', /found "leapfrog". Valid here/],
  ['visc=1', /Did you mean "viscosity"/],
  ['fields.0.raduis=1', /Did you mean "radius"/],
  ['output.every=1e-9', /more than 100000 outputs/],
  ['patches=[{"type":"polygon","points":[[0,0],[1,1],[1,0],[0,1]]}]', /patches\[0\]: points crosses itself/],
  ['fields.0={"type":"formula","vorticity":"import(x)","bounds":[0,0,1,1]}', /"import" is not allowed/],
])('--set %s is refused', (override, message) => {
  expect(() => build(override)).toThrow(message);
});

test.each([
  '"__proto__": { "viscosity": 0.5 }',
  '"output": { "\\u005f_proto__": { "every": 0.5 } }',
  '"scalars": { "__proto__": { "initial": "x" } }',
])('a scenario with %s is refused', (entry) => {
  expect(() => loadScenario(file('c.json', text.replace(/}$/, `${entry} }`)), [])).toThrow(
    /line 2: the key "__proto__" is an unknown name/,
  );
});

test('bad JSON gets its line', () => {
  expect(() => loadScenario(file('c.json', '{\n"dt": 1,\n"dt": 2 }'), [])).toThrow(
    /line 3: the key "dt" is given twice/,
  );
});

test.each([
  ['exp(-x**2)', /character 7.*"\*\*".*Did you mean exp\(-x\^2\) \?\n {2}exp\(-x\*\*2\)\n {8}\^/],
  ['mod(x, 2)', /Did you mean a mod b/],
  ['sech(y)^2', /Did you mean 1 \/ cosh/],
  ['np.sin(x)', /Did you mean sin\(x\)/],
  ['x.^2', /Did you mean x\^2/],
  ['x < 1 && y < 1', /Did you mean x < 1 and y < 1/],
  ['1 + ln(r)', /character 5.*Did you mean log/],
  ['x + x(1 - y)', /character 5.*write x \* \(/],
  ['exp(-r^2', /character 9.*never closed/],
  ['exp(0,5)', /exp takes 1 argument.*point/],
])('the formula %s gets its place and a fix', (formula, message) => {
  expect(() => host.compileFormula(formula)).toThrow(message);
});

test.each([
  ['2x y', 24],
  ['-x^2 + 2^-1', -8.5],
  ['2^x^2', 512],
  ['1/2x', 1.5],
  ['x! + y mod 3 + y % x', 8],
  ['50% * y', 2],
  ['1 < x <= y', 1],
  ['not (x > y) and (x == 3 xor y != 4)', 1],
  ['(x & 1) + (x | y) + (1 << x)', 16],
  ['r > 4 ? log(8, 2) : e', 3],
  ['0x10 + 1e-1 + .4', 16.5],
  ['max(x, y, hypot(x, y)) * sign(cos(pi))', -5],
])('the formula %s is %d at (3, 4)', (formula, value) => {
  expect(host.compileFormula(formula)({ x: 3, y: 4 })).toBeNear(value, { relative: 1e-14 });
});
