import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { expect, onTestFinished } from 'vitest';

export const SCRIPT = resolve(import.meta.dirname, '../../dist/bin/millbridge.js');

/** Starts the built command. It is killed if it outlives the test. */
export function startMillbridge(...words: string[]) {
  const child = spawn(process.execPath, [SCRIPT, ...words]);
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  const streams = ['stdout', 'stderr'] as const;
  for (const name of streams) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  const ended = new Promise<typeof output & { status: number | null }>((done) => {
    child.on('close', (status) => done({ ...output, status }));
  });

  /** Resolves once either stream has shown `pattern`. */
  const prints = (pattern: RegExp) =>
    new Promise<RegExpMatchArray>((done, fail) => {
      const look = () => {
        const match = (output.stdout + output.stderr).match(pattern);
        if (match) done(match);
      };
      for (const name of streams) child[name].on('data', look);
      void ended.then(() => fail(new Error(`ended without ${pattern}:\n${output.stdout}${output.stderr}`)));
      look();
    });
  return { child, ended, prints };
}

export function millbridge(...words: string[]) {
  const { child, ended } = startMillbridge(...words);
  child.stdin.end();
  return ended;
}

export async function millbridgeJson(...words: string[]) {
  const result = await millbridge(...words, '--json');
  return { ...result, report: JSON.parse(result.stdout) };
}

/** Runs a setup on the machine at a port, which must end with status 0, and returns its report. */
export async function passingRun(setup: string, port: string, out: string) {
  const { status, stderr, report } = await millbridgeJson(
    'run',
    setup,
    '--port',
    port,
    '--out',
    out,
    '--yes',
  );
  expect(status, stderr + JSON.stringify(report.findings)).toBe(0);
  return report;
}
