import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from './support/manual.ts';
import { scratchFolder } from './support/scratch-folder.ts';

// Each name is a promise: it may be added to, and never taken away. A field that is none is marked as internal
// in the source, which keeps it out of the built declarations.

const PROMISED = [
  {
    entry: 'millbridge',
    file: 'src/index.ts',
    values: 'InputError MachineError Session connectMachine loadMachine loadSetup planSetups setupsOf',
    types: `Finding Job Machine MachineLink MachineStatus Measurement OperatorCommand PartSetups PlanOptions
      PlannedSetups Reading Report Round SessionOptions SessionState SessionView Setup`,
  },
  {
    entry: 'millbridge/postprocessors',
    file: 'postprocessors/index.ts',
    values: `controllerModule createPostprocessor fanucDialect fanucStyle grblDialect grblStyle sinumerikDialect
      sinumerikStyle`,
    types: 'Controller CycleContext PostContext PostJob PostStyle Postprocessor',
  },
  {
    entry: 'millbridge/simulators',
    file: 'simulators/index.ts',
    values: 'connectSimulator',
    types: 'ExecutedMotion SimulatorOptions',
  },
];

/** The names that each of these types stands for. */
const PROMISED_FIELDS = {
  'keyof Session': 'allows finished send subscribe view',
  'keyof SessionOptions': 'connect folder job programName split stockFile',
  'keyof SessionView': `byHand canHome cut error fraction link missingResults obstacles overrides printed programSeconds
    programs report restOffer state status tip toolChange wantedSizes zeroMayBeStale`,
  "OperatorCommand['type']": `endJog hold holdJog home jog leave override rest results resume setZero sizes start stop
    toolChanged touchOff touchPlate traceOutline typedCommand unlock`,
  'keyof Job': 'controllerModule machine program resolution setup',
  'keyof Setup': 'file machine material name tolerance tools units',
  'keyof MachineLink': 'close hold onFault onPrint onStatus resume simulated stop stream',
  'keyof PartSetups': 'along gaussianImage rank',
  'keyof PlanOptions': 'direction machine material scale tolerance tools units',
  'keyof PlannedSetups': 'part setups stockFile',
  "keyof PlannedSetups['setups'][0]": 'file text',
  'keyof Controller': 'dialect postprocessor',
  "keyof Controller['dialect']": 'name',
  'keyof Postprocessor': 'extension write',
  'keyof PostJob': 'machine name pathTolerance stock toolpaths units workOffset',
  'keyof SimulatorOptions': 'machineZero onMotion speed start toolLengths workOffset',
};

const namesIn = (list: string): string[] => list.split(/\s+/);

it.each(PROMISED)('$entry exports what is promised, and no more', async ({ file, values, types }) => {
  const path = join(ROOT, file);
  expect(Object.keys(await import(path)).sort()).toEqual(namesIn(values));
  const lists = [...readFileSync(path, 'utf8').matchAll(/export (?:type )?\{([^}]*)\}/g)];
  const names = lists.flatMap(([, list]) => list.replaceAll('type ', '').match(/\w+/g));
  expect(names.sort()).toEqual(namesIn(`${values} ${types}`).sort());
});

it('the built declarations compile, and show the promised fields and no more', () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/millbridge'), 'junction');
  const imports = PROMISED.map(
    ({ entry, values, types }) => `import type { ${namesIn(`${values} ${types}`)} } from '${entry}';`,
  );
  // Such an object compiles only if it has every key, and no other.
  const checks = Object.entries(PROMISED_FIELDS).map(
    ([type, names]) => `({ ${namesIn(names).map((name) => `${name}: 0`)} }) satisfies Record<${type}, 0>;`,
  );
  writeFileSync(join(folder, 'fields.mts'), [...imports, ...checks].join('\n'));
  const compilerOptions = {
    module: 'nodenext',
    target: 'es2023',
    lib: ['es2023'],
    strict: true,
    noEmit: true,
    types: ['node'],
    typeRoots: [join(ROOT, 'node_modules/@types')],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  const compiler = join(ROOT, 'node_modules/typescript/bin/tsc');
  const { stdout, status } = spawnSync(process.execPath, [compiler], { cwd: folder, encoding: 'utf8' });
  expect({ stdout, status }).toEqual({ stdout: '', status: 0 });
});

it('the package has no other way in', () => {
  const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(Object.keys(exports)).toEqual(['.', './postprocessors', './simulators', './package.json']);
});
