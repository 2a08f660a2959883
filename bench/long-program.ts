import { withScratchFolder } from '../src/files/scratch-folder.ts';
import type { Figure } from './figure.ts';
import { writeFinishJob } from './finish-workload.ts';
import { wholeProcess } from './whole-process.ts';

/** All of the process counts: dry run, checks, stock model and the simulator too. */
export function longProgramFigures(): Promise<Figure[]> {
  return withScratchFolder(async (folder) => {
    const { program, setup, bytes } = writeFinishJob(folder, 2150, 2000);
    const { seconds, megabytes } = wholeProcess('run', program, '--setup', setup, '--resolution', '1');
    const work = `run of a ${(bytes / 1e6).toFixed(0)} MB program`;
    return [
      {
        work,
        result: `${megabytes.toFixed(0)} MB, in ${seconds.toFixed(0)} s`,
        target: '250 MB',
        met: megabytes < 250,
      },
    ];
  });
}
