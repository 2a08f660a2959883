import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { loadFaults } from '../simulators/faults/faults.ts';
import { machineSchema } from '../src/setup/machine-schema.ts';
import { setupSchema } from '../src/setup/setup-schema.ts';
import { millbridge } from './support/command-line.ts';
import { PAGES, ROOT, samplesIn } from './support/manual.ts';
import { scratchFile } from './support/scratch-folder.ts';

// The manual's commands and programs are run by the system tests.

const MILL = { controller: 'grbl', travel: [300, 300, 80], maxFeed: 3000, spindle: { maxRpm: 12000 } };

const PAGE_OF_COMMAND = {
  plan: 'planning',
  post: 'posts',
  verify: 'dry-run',
  run: 'running',
  resume: 'running',
  console: 'console',
  features: 'features',
  mesh: 'meshes',
  simulate: 'simulator',
  bridge: 'connecting',
  ports: 'connecting',
};

/** The words that a page sets as code, in samples or in its text. */
function codeWordsOf(name: string): string[] {
  const code = readFileSync(join(ROOT, `docs/${name}.md`), 'utf8').match(/```.*?```|`[^`]+`/gs);
  return code.flatMap((span) => span.match(/[\w-]+/g) ?? []);
}

function keysOf(schema: unknown): string[] {
  if (typeof schema !== 'object' || schema === null) return [];
  const own = 'properties' in schema ? Object.keys(schema.properties) : [];
  return [...own, ...Object.values(schema).flatMap(keysOf)];
}

function anchorsOf(file: string): string[] {
  const headings = [...readFileSync(file, 'utf8').matchAll(/^#+ (.+)$/gm)];
  return headings.map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

it.each(PAGES)('each link of $page leads somewhere', ({ page, text }) => {
  const links = [...text.matchAll(/\]\((?!http)([^)#]*)(?:#([^)]+))?\)/g)];
  const broken = links.filter(([, path, anchor]) => {
    const file = path === '' ? join(ROOT, page) : join(ROOT, dirname(page), path);
    return !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

it('the README leads to every page', () => {
  const [readme, ...docs] = PAGES;
  expect(docs.map(({ page }) => page).filter((page) => !readme.text.includes(`(${page})`))).toEqual([]);
});

it.each([
  ['machine', ['machines']],
  ['setup', ['setup', 'programs', 'reports', 'correction']],
])('the reference has every key of a %s file', (format, pages) => {
  const keys = keysOf(JSON.parse(readFileSync(join(ROOT, `schemas/${format}.schema.json`), 'utf8')));
  const words = pages.flatMap(codeWordsOf);
  expect(keys.length).toBeGreaterThan(40);
  expect(keys.filter((key) => !words.includes(key))).toEqual([]);
});

it('every command has a page', async () => {
  const { stdout } = await millbridge('--help');
  expect(stdout.match(/(?<=^ {2})\w+(?= \[options\])/gm)).toEqual(Object.keys(PAGE_OF_COMMAND));
});

it.each(Object.entries(PAGE_OF_COMMAND))(
  '%s has an example, and each flag on its page',
  async (command, page) => {
    const { stdout } = await millbridge(command, '--help');
    expect(stdout).toContain(`Example:\n  millbridge ${command} `);
    const flags = stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm);
    const words = codeWordsOf(page);
    expect(flags.filter((flag) => !words.includes(flag))).toEqual(['--help']);
  },
);

it.each(samplesIn('yaml'))('the YAML in $page is valid (%#)', ({ page, text }) => {
  if (page === 'docs/simulator.md') {
    const tools = [1, 2].map((number) => ({ number, type: 'flat' as const, diameter: 6 }));
    expect(() => loadFaults(scratchFile('faults.yaml', text), tools)).not.toThrow();
  } else if (page === 'docs/machines.md' || page === 'README.md') {
    // A sample may show one key in several ways.
    for (const way of text.split(/^(?=toolChange)/m))
      expect(machineSchema('mm').safeParse({ ...MILL, ...parse(way) }).error).toBeUndefined();
  } else expect(setupSchema('mm').safeParse(parse(text)).error).toBeUndefined();
});
