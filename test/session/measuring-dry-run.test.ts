import { expect, it } from 'vitest';
import { assumedPlacement } from '../../src/inspection/placement.ts';
import { NEW_LOOP } from '../../src/session/loop/loop.ts';
import { JobModel } from '../../src/session/model/job-model.ts';
import { MACHINES, pocketSetup } from '../support/corrected-jobs.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { jobOf } from '../support/small-job.ts';

it.each(MACHINES)(
  'dry-runs a measuring program for %s to its end, past the stops that guard it',
  async (machine) => {
    const job = jobOf(pocketSetup({ machine, correction: { probe: 9, findStock: true } }));
    const [model, folder] = [new JobModel(() => {}), scratchFolder()];
    const placement = assumedPlacement(job.machine, await model.load(job), job.setup);
    const { loop } = model.advance(folder, NEW_LOOP, { skipped: [], lengthRepeats: true });
    const { program, findings } = model.verifyInLoop(folder, loop, placement);
    // The blank is 24 × 20 mm. The ball, of radius 1, comes down 3 mm from each of its sides.
    expect(program.cutBounds).toMatchObject({ min: [-4, -4, -4], max: [28, 24, expect.any(Number)] });
    expect(findings).toEqual([]);
  },
);
