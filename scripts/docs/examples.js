// Reads the examples as narrated scripts: a comment at the start of a line is Markdown, and all between is code.
import { readdirSync, readFileSync } from 'node:fs';

/** The gallery's order. */
export const subjects = {
  'Vortices in the plane':
    'merger sharp-merger four-gaussians three-patches kirchhoff patch-in-vortex viscous-merger',
  'Bodies and walls': 'karman-street stalling-wing dipole-and-wall cavity dipole-and-cylinder vortex-in-disc',
  'Moving bodies': 'flapping-wing spring-cylinder falling-plate',
  'Periodic flow': 'kelvin-helmholtz turbulence',
  Heat: 'thermal rayleigh-benard heated-cylinder',
  'Geophysical vortices': 'drifting-cyclone merger-distance',
  'Finite elements': 'poisson smagorinsky shielded-vortex',
  'Sheets, and flows in space': 'wing-wake sphere vortex-rings elliptic-ring travelling-ring',
  'Methods compared': 'fixed-topology perlman russo-strain choosing rival-methods molten-salt',
};

export const PICTURE = /!\[([^\]]*)\]\(([^)]+)\)/g;

function readExample(name, subject) {
  const source = readFileSync(`examples/${name}.ts`, 'utf8');
  const parts = source
    .split(/((?:^\/\/.*\n)+)/m)
    .map((text, i) => (i % 2 ? { prose: text.replace(/^\/\/ ?/gm, '').trim() } : { code: text.trim() }))
    .filter(({ prose, code }) => prose || code);
  const [heading, summary] = parts[0].prose.split('\n\n');
  const pictures = [...source.matchAll(PICTURE)].map(([, description, file]) => ({ description, file }));
  return {
    name,
    subject,
    title: heading.replace('# ', ''),
    summary: summary.replaceAll('\n', ' '),
    parts,
    pictures,
  };
}

export const examples = Object.entries(subjects).flatMap(([subject, names]) =>
  names.split(' ').map((name) => readExample(name, subject)),
);

const unlisted = readdirSync('examples').filter(
  (file) =>
    file.endsWith('.ts') && file !== 'support.ts' && !examples.some(({ name }) => file === `${name}.ts`),
);
if (unlisted.length > 0)
  throw new Error(`Give ${unlisted.join(', ')} a subject in scripts/docs/examples.js.`);
