import { loadJob } from '../bin/load-job.ts';
import { SceneModel } from '../src/console/scene/scene-model.ts';
import { withScratchFolder } from '../src/files/scratch-folder.ts';
import type { Figure } from './figure.ts';
import { writeFinishJob } from './finish-workload.ts';
import { processorSeconds } from './timing.ts';

/** Shares of the job, each before the last. */
const STEPS_BACK = [0.9, 0.7, 0.5, 0.3, 0.1];

export async function sceneFigures(): Promise<Figure[]> {
  return [...(await seeking('finish-100k', 250, 400)), ...(await seeking('a million lines', 1000, 1000))];
}

/** In processor time, each seek with the frame that it gives. */
function seeking(name: string, passes: number, pointsPerPass: number): Promise<Figure[]> {
  return withScratchFolder(async (folder) => {
    const { program, setup } = writeFinishJob(folder, passes, pointsPerPass);
    const scene = new SceneModel();
    const { totalSeconds } = await scene.show(loadJob(program, { setup }), [program]);
    let known = 0;
    const secondsTo = (share: number): number =>
      processorSeconds(() => {
        scene.approach({ seconds: share * totalSeconds }, Infinity);
        known = scene.changesSince(known)?.version ?? known;
      });
    const first = secondsTo(1);
    const back = Math.max(...STEPS_BACK.map(secondsTo));
    const megabytes = process.memoryUsage.rss() / 1e6;
    const result = `${first.toFixed(1)} s to the end, ${back.toFixed(2)} s back, ${megabytes.toFixed(0)} MB`;
    return [
      {
        work: `3D view of ${name}`,
        result,
        target: '1.5 s back, 500 MB',
        met: back < 1.5 && megabytes < 500,
      },
    ];
  });
}
