import { gaussian, Simulation } from 'trivortex';
import { readCheckpoint, writeCheckpoint } from 'trivortex/io';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/files.js';

const file = scratchFolder();

test("a new operator's field and store go through steps, remeshing and a checkpoint", () => {
  const flow = new Simulation({ field: gaussian(), accuracy: 0.05 });
  const { mesh } = flow.state;
  flow.state = flow.state.with({
    mesh: mesh.withFields({ dye: mesh.vorticity.map(() => 1) }),
    stored: { age: 0 },
  });
  flow.stepping.operators.push({
    afterMotion: (state, { dt }) =>
      state.with({
        mesh: state.mesh.withFields({
          dye: state.mesh.parts.fields.dye.map((value) => value * Math.exp(-dt)),
        }),
        stored: { age: state.stored.age + dt },
      }),
  });
  flow.advanceTo(5);
  writeCheckpoint(file('a.bin'), flow);
  const { state } = readCheckpoint(file('a.bin')).flow;
  expect(state.mesh.parts.nextId).toBeGreaterThan(mesh.count + 10);
  expect(state.stored.age).toBeNear(5, { relative: 1e-14 });
  for (const value of state.mesh.parts.fields.dye) expect(value).toBeNear(Math.exp(-5), { relative: 1e-13 });
});
