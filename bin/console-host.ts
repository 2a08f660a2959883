import { execFile } from 'node:child_process';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ConsoleHost, PlanOrder } from '../src/console/server/console-host.ts';
import { InputError } from '../src/files/input-error.ts';
import { MEGABYTE } from '../src/files/read-input.ts';
import { shellWord } from '../src/files/shell-word.ts';
import type { Finding } from '../src/inspection/finding.ts';
import { connectJob, faultsOf } from './connect-job.ts';
import { loadJob } from './load-job.ts';
import { printMessage } from './terminal/print.ts';
import { writeReport } from './write-report.ts';

const COMMAND = fileURLToPath(new URL(`./millbridge${extname(import.meta.url)}`, import.meta.url));

export function consoleHost(
  flags: Pick<ConsoleHost, 'folder' | 'machine' | 'port' | 'out'> & { faults?: string },
): ConsoleHost {
  const { folder, machine, port, out } = flags;
  return {
    folder,
    machine,
    port,
    out,
    loadJob,
    plan,
    connect(request, placement, workOffset) {
      const faults = request.port === undefined ? faultsOf(request.job, { faults: flags.faults }) : undefined;
      return connectJob({ ...request, faults }, placement, workOffset);
    },
    writeReport,
    tellUnfinished: (path) =>
      printMessage(`A job is not finished. To go on: millbridge resume ${shellWord(path)}`),
  };
}

/** The `plan` command itself, in a process of its own. */
function plan({ part, ...flags }: PlanOrder, signal: AbortSignal): Promise<string[]> {
  const given = Object.entries(flags).filter(([, value]) => value !== undefined);
  const words = [
    COMMAND,
    'plan',
    '--json',
    ...given.map(([flag, value]) => `--${flag}=${value}`),
    '--',
    part,
  ];
  const options = { signal, maxBuffer: 100 * MEGABYTE };
  return new Promise((resolve, reject) => {
    execFile(process.execPath, [...process.execArgv, ...words], options, (error, output) => {
      try {
        const { findings }: { findings: Finding[] } = JSON.parse(output);
        if (error) reject(new InputError(findings[0].message, findings[0]));
        else resolve(findings.map(({ message }) => message));
      } catch (unreadable) {
        reject(error ?? unreadable);
      }
    });
  });
}
