// Compiles assembly/ to WebAssembly, and that to JavaScript for where there is no room for its memory. The build and the tests both begin with this.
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
/** Where the code looks for them, among the sources and in the build alike. */
const KERNELS = ['src/stock/kernel.wasm', 'src/stock/kernel.cjs'];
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
  const outputs = KERNELS.map((kernel) => join(root, kernel));
  if (Math.max(...inputs.map(changed)) < Math.min(...outputs.map(changed))) return;
  const binary = await compiled();
  const contents = [binary, await asJavaScript(binary)];
  for (const [index, output] of outputs.entries()) {
    // Another process may be loading it.
    writeFileSync(`${output}.${process.pid}`, contents[index]);
    renameSync(`${output}.${process.pid}`, output);
  }
}

export async function copyKernelTo(dist) {
  await compileKernel();
  for (const kernel of KERNELS) {
    mkdirSync(dirname(join(dist, kernel)), { recursive: true });
    writeFileSync(join(dist, kernel), readFileSync(join(root, kernel)));
  }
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

/** Binaryen writes a module that makes one instance. Only the function that makes it is kept. */
async function asJavaScript(binary) {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const module = binaryen.readBinary(binary);
  module.setFeatures(binaryen.Features.All);
  const [, factory] = /^import .*?\n(.*)^var memasmFunc/ms.exec(module.emitAsmjs());
  return `${factory}module.exports = asmFunc;\n`;
}

/** The compiler takes a module that is imported as `./x.ts` and exported from as `./x.ts` for two. */
function withoutEndings(file) {
  return readFileSync(file, 'utf8').replaceAll(/(from '\.\/[\w-]+)\.ts'/g, "$1'");
}
