// Prints the seconds that a mesh file takes to read or to refuse, and the memory that it adds, in a process of its own.
import { readMesh } from 'trivortex/io';

const [before, start] = [process.resourceUsage().maxRSS, performance.now()];
let isRefused = false;
try {
  readMesh(process.argv[2]);
} catch {
  isRefused = true;
}
const seconds = (performance.now() - start) / 1000;
console.log(JSON.stringify({ isRefused, seconds, bytes: 1024 * (process.resourceUsage().maxRSS - before) }));
