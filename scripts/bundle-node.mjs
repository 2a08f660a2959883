// Bundles what runs in Node: node scripts/bundle-node.mjs [DIST [FURTHER ENTRY...]]
// Node takes about a millisecond to load a module, and a dry run has hundreds, in each of its threads.
import { readdirSync, rmSync } from 'node:fs';
import { join, posix, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { copyKernelTo } from './compile-kernel.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const FOLDERS = ['src', 'postprocessors', 'simulators', 'bin'];
/** What is imported, run or loaded by its path, and so must keep it. */
const ENTRY = /(?:^bin\/millbridge|\/index|[/-]worker|\/step-mesher)\.ts$/;
const CHUNKS = 'chunks';
/** Those that every command loads, and theirs. The others stay in node_modules. */
const BUNDLED_PACKAGES = [
  /^(?:clipper2-ts|commander|fastest-levenshtein|is-any-array|ml-.+|xstate|yaml|zod)$/,
];

/** The others are a seventh of the text, which each thread would have to scan. */
const COMMENTS = { legal: true, annotation: false, jsdoc: false };

const withSlashes = (path) => path.split(sep).join('/');
const builtName = (source) => source.replace(/\.ts$/, '');

function entries() {
  const files = FOLDERS.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => `${folder}/${withSlashes(name)}`),
  );
  return Object.fromEntries(
    [...files.filter((file) => ENTRY.test(file)), ...process.argv.slice(3)].map((file) => [
      builtName(file),
      join(root, file),
    ]),
  );
}

/** A module finds its neighbours from its own URL, so in a chunk it keeps the one that it would have on its own. */
const keepModuleUrls = {
  name: 'keep-module-urls',
  transform(code, id) {
    if (!code.includes('import.meta')) return undefined;
    if (/import\.meta(?!\.url\b)/.test(code)) this.error(`${id} may use only the url of import.meta`);
    return code.replaceAll(
      'import.meta.url',
      `MODULE_URL("${builtName(withSlashes(relative(root, id)))}.js")`,
    );
  },
  renderChunk: (code, { fileName }) =>
    code.replace(/MODULE_URL\("([^"]+)"\)/g, (_call, module) => {
      return `new URL("./${posix.relative(posix.dirname(fileName), module)}", import.meta.url).href`;
    }),
};

const dist = resolve(process.argv[2] ?? join(root, 'dist'));
rmSync(join(dist, CHUNKS), { recursive: true, force: true });
await copyKernelTo(dist);
await build({
  root,
  configFile: false,
  publicDir: false,
  logLevel: 'warn',
  plugins: [keepModuleUrls],
  ssr: { noExternal: BUNDLED_PACKAGES },
  build: {
    ssr: true,
    target: 'node20',
    outDir: dist,
    emptyOutDir: false,
    license: { fileName: `${CHUNKS}/licences.txt` },
    rolldownOptions: {
      input: entries(),
      output: { chunkFileNames: `${CHUNKS}/[name]-[hash].js`, comments: COMMENTS },
    },
  },
});
