import { describe, expect, it } from 'vitest';
import { stockVolume } from '../../src/stock/volume.ts';
import { seededRandom } from '../support/seeded-random.ts';
import { Workshop } from '../support/workshop.ts';
import { differences, POLICIES, TOOL_LENGTHS, workshopJob } from '../support/workshop-jobs.ts';

/** MILLBRIDGE_FAULT_RUNS=1000 makes the long run. */
const RUNS = Number(process.env.MILLBRIDGE_FAULT_RUNS ?? 36);
const FAULTS_PER_RUN = 2;

const FAULTS = {
  'a dropped link': (shop) => shop.wire.cut(),
  'a reset': (shop) => shop.machine.control.pressReset(),
  'an error': (shop) => shop.wire.garbleNextLine(),
  'a limit alarm': (shop) => shop.machine.control.hitLimit(),
  'a power cut': (shop) => shop.machine.control.cutPower(),
  'a stop': (_, session) => session.send({ type: 'stop' }),
  'a killed process': (shop, session, random) => {
    session.kill();
    shop.journal += shop.journal.slice(shop.journal.lastIndexOf('\n')).slice(0, Math.floor(80 * random()));
  },
};

const undisturbed = new Map();

/** With tools of equal length, no change of length can go wrong in it. */
async function undisturbedRun(program: string) {
  if (!undisturbed.has(program)) {
    const shop = new Workshop(workshopJob(program, { toolChange: { policy: 'preset' } }));
    const session = await beginOnceAtRest(shop);
    const start = shop.clock.now();
    expect((await shop.attend(session)).state).toBe('done');
    undisturbed.set(program, {
      motions: shop.motions,
      volume: stockVolume(shop.stock),
      seconds: shop.clock.now() - start,
    });
  }
  return undisturbed.get(program);
}

/** The machine may run out what it had queued, but a new session adds nothing until it is told to. */
async function beginOnceAtRest(shop: Workshop, resume?: object, story?: string) {
  await shop.clock.advance(120);
  const before = shop.motions.length;
  const session = shop.begin(resume);
  const view = await session.until('awaitingOperator');
  await shop.clock.advance(3);
  expect(view.error).toBeUndefined();
  expect(shop.motions.slice(before), story).toEqual([]);
  return session;
}

describe('a job that is broken off at random moments, and resumed', () => {
  const pick = (items, random) => items[Math.floor(random() * items.length)];

  it.each(Array.from({ length: RUNS }, (_, seed) => seed))('ends as the same part: seed %i', async (seed) => {
    const random = seededRandom(seed);
    const program = pick(['plain', 'awkward'], random);
    const job = workshopJob(program, { toolChange: pick(Object.values(POLICIES), random) });
    job.machine.link = {
      ...job.machine.link,
      firmware: pick(['grbl', 'grbl', 'grblhal', 'fluidnc'], random),
    };
    const expected = await undisturbedRun(program);
    const shop = new Workshop(job, { random, toolLengths: TOOL_LENGTHS });

    const faults = [];
    for (let round = 0; shop.checkpoint?.ending !== 'done'; round++) {
      expect(round, faults.join(', ')).toBeLessThanOrEqual(FAULTS_PER_RUN);
      const session = await beginOnceAtRest(shop, round === 0 ? undefined : {}, faults.join(', '));
      const name =
        round === 0
          ? Object.keys(FAULTS)[seed % Object.keys(FAULTS).length]
          : pick(Object.keys(FAULTS), random);
      const strike = () => {
        faults.push(`${name} while ${session.view.state}`);
        FAULTS[name](shop, session, random);
      };
      const cancel =
        round < FAULTS_PER_RUN ? shop.clock.after(random() * 0.9 * expected.seconds, strike) : () => {};
      const { state, error } = await shop.attend(session);
      cancel();
      faults.push(`${state}${error ? ` (${error.message})` : ''}`);
      expect(state, String(error?.stack)).not.toBe('failed');
    }

    const story = `${program}, ${job.machine.toolChange.policy}, ${job.machine.link.firmware}: ${faults.join(', ')}`;
    expect(faults.length, story).toBeGreaterThan(1);
    expect(shop.machine.control.overflowed, story).toBe(false);
    expect(differences(shop.motions, expected.motions), story).toEqual({ skipped: [], added: [] });
    expect(Math.abs(stockVolume(shop.stock) - expected.volume), story).toBeLessThan(0.5);
  });
});
