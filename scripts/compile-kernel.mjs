// Compiles assembly/ to WebAssembly. The build and the tests both begin with this.
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const SOURCES = join(root, 'assembly');
/** Where the code looks for it, among the sources and in the build alike. */
const KERNEL = 'src/stock/kernel.wasm';
const FLAGS = [
  ['--optimizeLevel', '3'],
  ['--noAssert'],
  ['--uncheckedBehavior', 'always'],
  ['--runtime', 'stub'],
  ['--enable', 'threads'],
  ['--importMemory', '--noExportMemory', '--sharedMemory'],
  ['--initialMemory', '1', '--maximumMemory', '65536'],
];
/** In operations. V8 inlines nothing in WebAssembly, and by itself the optimiser leaves even `spanWithin` a call. */
const LARGEST_INLINED = 150;

/** Does nothing if the kernel is newer than its sources. */
export default async function compileKernel() {
  const inputs = [fileURLToPath(import.meta.url), ...readdirSync(SOURCES).map((name) => join(SOURCES, name))];
  const changed = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const output = join(root, KERNEL);
  if (inputs.every((input) => changed(input) < changed(output))) return;
  // Another process may be loading it.
  writeFileSync(`${output}.${process.pid}`, await compiled());
  renameSync(`${output}.${process.pid}`, output);
}

export async function copyKernelTo(dist) {
  await compileKernel();
  mkdirSync(dirname(join(dist, KERNEL)), { recursive: true });
  writeFileSync(join(dist, KERNEL), readFileSync(join(root, KERNEL)));
}

async function compiled() {
  const { default: asc } = await import('assemblyscript/asc');
  const { default: binaryen } = await import('assemblyscript/binaryen');
  let binary;
  const { error, stderr } = await asc.main(['index.ts', '--baseDir', SOURCES, '-o', 'out', ...FLAGS.flat()], {
    readFile: (name) => (existsSync(join(SOURCES, name)) ? withoutEndings(join(SOURCES, name)) : null),
    writeFile: (_name, bytes) => {
      binary = bytes;
    },
    transforms: [{ afterCompile: () => binaryen.setAlwaysInlineMaxSize(LARGEST_INLINED) }],
  });
  if (error) throw new Error(`${stderr}${error.message}`);
  return binary;
}

/** The compiler takes a module that is imported as `./x.ts` and exported from as `./x.ts` for two. */
function withoutEndings(file) {
  return readFileSync(file, 'utf8').replaceAll(/(from '\.\/[\w-]+)\.ts'/g, "$1'");
}
