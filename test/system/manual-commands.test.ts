import { copyFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { millbridge, startMillbridge } from '../support/command-line.ts';
import { pocketSetup } from '../support/corrected-jobs.ts';
import { ROOT, samplesIn } from '../support/manual.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { sharedData, skipWithoutSharedData } from '../support/shared-data.ts';

// Each page's commands are run in turn, in a folder with small stand-ins for the files that they name. Every port
// and address is replaced by a simulator on this computer. The examples themselves are cut by other tests.

const STOPPED_JOB = join(ROOT, 'test/formats/version-1/job');
const SERVERS = ['simulate', 'bridge', 'console'];

function commandsByPage(): [string, string[][]][] {
  const pages = new Map<string, string[][]>();
  for (const { page, text } of samplesIn('sh')) {
    const lines = text.match(/^millbridge [^#\n]*/gm) ?? [];
    const commands = lines.map((line) => line.replaceAll("'", '').trim().split(/ +/).slice(1));
    if (commands.length > 0) pages.set(page, [...(pages.get(page) ?? []), ...commands]);
  }
  return [...pages];
}

function layOutStandIns(): void {
  const standIn = (from: string, ...names: string[]) => {
    for (const name of names) copyFileSync(from, name);
  };
  const setup = readFileSync(join(STOPPED_JOB, 'setup.yaml'), 'utf8');
  const onRouter = setup.replace(/^machine: .*/m, 'machine: grbl-router');
  for (const name of ['mould', 'bracket', 'part', 'blank', 'job']) writeFileSync(`${name}.yaml`, onRouter);
  mkdirSync('examples');
  standIn('mould.yaml', 'examples/mould.yaml');
  standIn(join(STOPPED_JOB, 'design.stl'), 'design.stl', 'examples/design.stl', 'part.stl', 'bracket.stl');
  standIn(join(STOPPED_JOB, 'block.nc'), 'part.nc', 'old.nc');
  standIn(join(ROOT, 'machines/grbl-router.yaml'), 'my-router.yaml');
  standIn(join(ROOT, 'tools/library.yaml'), 'my-tools.yaml');
  standIn(join(ROOT, 'machines/fanuc-vmc.yaml'), 'my-fanuc.yaml');
  standIn(sharedData('cad-parts/gramel_depth_lock_bolt.step'), 'bracket.step');
  writeFileSync('scan.obj', 'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n');
  const probed = pocketSetup({ correction: { probe: 9, findStock: true } });
  standIn(probed, 'examples/probed-bracket.yaml');
  standIn(join(dirname(probed), 'part.stl'), 'examples/part.stl');
  cpSync(join(ROOT, 'examples/faults'), 'examples/faults', { recursive: true });
}

function flagOf(words: string[], flag: string): string | undefined {
  return words.includes(flag) ? words[words.indexOf(flag) + 1] : undefined;
}

function withFlag(words: string[], flag: string, value: string): string[] {
  return words.includes(flag) ? words.with(words.indexOf(flag) + 1, value) : [...words, flag, value];
}

async function onThisComputer(words: string[]): Promise<string[]> {
  const [command] = words;
  if (command === 'simulate') return withFlag(words, '--port', 'tcp://127.0.0.1:0');
  if (command !== 'resume' && !words.includes('--port')) return words;
  const machine = flagOf(words, '--machine') ?? 'grbl-router';
  const flags = [
    '--machine',
    machine,
    '--setup',
    'part.yaml',
    '--port',
    'tcp://127.0.0.1:0',
    '--speed',
    'max',
  ];
  const [, port] = await startMillbridge('simulate', ...flags).prints(/^listening on (.+)\n/);
  const ported = withFlag(words, '--port', port);
  if (command === 'bridge') return withFlag(ported, '--listen', 'ws://127.0.0.1:0');
  return command === 'console' ? ported : [...ported, '--yes'];
}

describe.skipIf(skipWithoutSharedData)("the manual's commands", () => {
  it.each(commandsByPage())('of %s work', async (_page, commands) => {
    process.chdir(scratchFolder());
    onTestFinished(() => process.chdir(ROOT));
    layOutStandIns();
    for (const written of commands) {
      if (written[0] === 'resume') cpSync(STOPPED_JOB, written[1], { recursive: true });
      const words = await onThisComputer(written);
      if (SERVERS.includes(words[0])) {
        await expect(startMillbridge(...words).prints(/127\.0\.0\.1:\d+/)).resolves.toBeDefined();
      } else {
        const { status, stdout, stderr } = await millbridge(...words);
        expect(status, `${written.join(' ')}\n${stdout}${stderr}`).toBe(0);
      }
    }
  });
});
