import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { distance } from '../../src/geometry/vector.ts';
import { runReport } from '../../src/session/run-report.ts';
import {
  cutWithFaults,
  dishErrors,
  dishSetup,
  FAST,
  MACHINES,
  machinesFor,
  PROBE,
  pocketSetup,
  setupWith,
  surfacePoints,
  TRIES_ALL,
  truePocket,
} from '../support/corrected-jobs.ts';
import { scratchFile } from '../support/scratch-folder.ts';
import { seededRandom } from '../support/seeded-random.ts';
import { jobOf } from '../support/small-job.ts';
import { block, Manifold } from '../support/solids.ts';
import { Workshop } from '../support/workshop.ts';

const CASES = Number(process.env.MILLBRIDGE_CORRECTION_RUNS ?? 2);
const FIRST_SEED = Number(process.env.MILLBRIDGE_CORRECTION_SEED ?? 0);
/** mm, of a program's numbers. */
const ROUNDING = 0.001;

const wrongTool = (diameterError: number, lengthError: number) => ({
  tools: { 2: { diameterError, lengthError } },
  probeNoise: 0.002,
});
const kinds = ({ findings }) => findings.map(({ kind }) => kind);
const ofKind = ({ findings }, wanted: string) => findings.filter(({ kind }) => kind === wanted);
const ONE_ROUND = ['cut', 'trial', 'measure', 'finish', 'measure'];
const programsOf = ({ checkpoint }) => checkpoint.loop.programs.map(({ kind }) => kind);

/** Whether the spindle has turned since the probe was first put in. */
function hasCutAfterProbing({ motions }: Workshop): boolean {
  return motions.slice(motions.findIndex(({ tool }) => tool === 9)).some(({ rpm }) => rpm !== 0);
}

describe('a wrong tool', () => {
  it('leaves the part out by just its errors when the loop is off', async () => {
    const { shop, report } = await cutWithFaults(
      pocketSetup({ correction: undefined }),
      wrongTool(0.15, -0.15),
    );
    const { floor, walls } = truePocket(shop);
    for (const level of floor) expect(level).toBeCloseTo(0.15, 2);
    for (const level of walls) expect(Math.abs(level + 0.075)).toBeLessThan(0.008);
    expect(report).toMatchObject({ ok: true, rounds: [] });
  });

  it.each(machinesFor('fanuc-vmc'))(
    'is corrected on %s past one wild touch, with no table of the control touched',
    async (machine) => {
      const [diameter, length] = machine === 'fanuc-vmc' ? [-0.15, 0.15] : [0.15, -0.15];
      const faults = { ...wrongTool(diameter, length), wildTouch: { number: 5, error: 0.2 } };
      const { shop, view, report } = await cutWithFaults(pocketSetup({ machine }), faults);
      expect(programsOf(view)).toEqual(ONE_ROUND);
      expect(ofKind(report, 'wild-touch')).toMatchObject([
        { message: expect.stringMatching(/so it was rejected$/) },
      ]);
      expect(truePocket(shop).worst).toBeLessThan(0.01);
      expect(report.ok, JSON.stringify(report.findings)).toBe(true);
      expect(shop.sent).not.toMatch(/G10|G92|\$TC_|\$P_UIFR|#(5[2-9]|1\d)\d{2,3}=/);
      const [{ before, correction, after }] = report.rounds;
      expect(correction).toMatchObject({
        radius: expect.closeTo(diameter / 2, 2),
        length: expect.closeTo(length, 2),
      });
      expect(before.deviation).toBeCloseTo(-length, 1);
      expect(after.features).toMatchObject([{ type: 'closed_pocket', state: 'in-tolerance' }]);
      expect(after.features[0].dimensions).toContainEqual(
        expect.objectContaining({ name: 'width', nominal: 12, measured: expect.closeTo(12, 1) }),
      );
      // The tools' loads add up to the pocket, which they would miss by 5 % with the length not allowed for.
      const [rougher, finisher] = report.tools;
      const pocket = 3 * (16 * 12 - (4 - Math.PI) * 3 ** 2);
      expect((rougher.removedVolume + finisher.removedVolume) / pocket).toBeCloseTo(1, 2);
      expect(rougher.seconds + finisher.seconds).toBeCloseTo(report.program.seconds, 1);
      expect(rougher.peakRemovalRate.file).toMatch(/-01-cut-T1/);
      expect(finisher.peakEngagement.file).toMatch(/-(trial|finish)-T2/);
    },
  );

  it.runIf(TRIES_ALL)(
    'is corrected where a setter measures each tool, by a probe of the wrong size that a ring calibrates',
    async () => {
      const profile = readFileSync(join(import.meta.dirname, '../../machines/grbl-router.yaml'), 'utf8');
      const policy = 'toolChange: { policy: setter, setter: { x: -10, y: -10, fromZ: -10, toZ: -90 } }';
      const machine = scratchFile('machine.yaml', profile.replace(/toolChange:.*/s, policy));
      const gauge = { ring: { centre: [60, 10, 8], diameter: 20 } };
      const setup = pocketSetup({ machine, workOffset: 'G55', correction: { probe: 9, gauge } });
      const tools = { 2: { diameterError: 0.15, lengthError: 0.15 }, 9: { diameterError: -0.06 } };
      const { shop, report } = await cutWithFaults(
        setup,
        { tools, probeNoise: 0.002 },
        // Zero is set with the tool that the job begins with, which is the probe.
        { toolLengths: { 1: -2, 2: -5 } },
      );
      expect(report.measured.calibration.radiusError).toBeCloseTo(-0.03, 2);
      expect(truePocket(shop).worst).toBeLessThan(0.01);
      expect(report.ok).toBe(true);
    },
  );

  it.each(machinesFor())('is corrected on %s if it is a ball on a freeform surface', async (machine) => {
    const { shop, report } = await cutWithFaults(dishSetup({ machine }), wrongTool(0.15, -0.15));
    const errors = dishErrors(surfacePoints(shop.stock, 2));
    expect(errors.length).toBeGreaterThan(300);
    expect(Math.max(...errors)).toBeLessThan(0.01 + 0.005);
    expect(report.ok, JSON.stringify(report.findings)).toBe(true);
  });

  it('takes a further round where the trial cut only air on the floor of a pocket 2 mm deep', async () => {
    const faults = {
      tools: { 1: { lengthError: 0.2 }, 2: { diameterError: 0.1, lengthError: -0.2 } },
      probeNoise: 0.002,
    };
    const { shop, report } = await cutWithFaults(pocketSetup({}, 2), faults);
    expect(report.rounds.map(({ correction }) => correction.length)).toEqual([
      expect.closeTo(-0.1, 2),
      expect.closeTo(-0.2, 2),
    ]);
    expect(truePocket(shop, undefined, 2).worst).toBeLessThan(0.01);
  });

  it.runIf(TRIES_ALL)(
    'is corrected in length alone if it clears a floor, and only grazes a dome that it leaves to a ball',
    async () => {
      const dome = Manifold.sphere(5, 48).translate(12, 10, -5.5).trimByPlane([0, 0, 1], -5.6);
      const setup = setupWith(block([0, 0, -6], [24, 20, -5.5]).add(dome), {
        tools: [{ number: 2, type: 'flat', diameter: 6 }, PROBE],
        operations: [
          { type: 'rough', tool: 2, stepdown: 3, ...FAST },
          { type: 'flats', tool: 2, ...FAST },
        ],
      });
      const { report } = await cutWithFaults(setup, wrongTool(0, 0.1));
      expect(kinds(report)).not.toContain('correction-stopped');
      expect(ofKind(report, 'not-measured')[0].message).toMatch(/^the radius of tool 2 is not corrected/);
      expect(report.rounds).toMatchObject([{ correction: { radius: 0, length: expect.closeTo(0.1, 2) } }]);
    },
  );

  it('keeps its length where a real machine has it touched off anew', async () => {
    const shop = new Workshop(jobOf(pocketSetup()), { faults: wrongTool(0.1, -0.1) });
    const session = shop.begin();
    await session.until('awaitingOperator');
    Object.assign(session.link, { simulated: false });
    const { report } = await shop.attend(session);
    expect(report.rounds).toMatchObject([{ correctsLength: false, correction: { length: 0 } }]);
    expect(truePocket(shop).floor[0]).toBeCloseTo(0.1, 2);
    expect(kinds(report)).toEqual(expect.arrayContaining(['length-not-corrected', 'out-of-tolerance']));
    expect(report.ok).toBe(false);
  });
});

describe('a small length', () => {
  it.runIf(TRIES_ALL)(
    'is not corrected once the probe has shown that tool changes do not repeat it',
    async () => {
      const { view, report } = await cutWithFaults(pocketSetup(), {
        ...wrongTool(0.1, 0.02),
        changeScatter: 0.01,
      });
      expect(programsOf(view).slice(2, 8)).toEqual([
        'measure',
        'reseat',
        'measure',
        'reseat',
        'measure',
        'finish',
      ]);
      expect(report.rounds).toMatchObject([
        { correctsLength: false, correction: { radius: expect.closeTo(0.05, 2), length: 0 } },
      ]);
      expect(kinds(report)).toEqual(expect.arrayContaining(['change-scatter', 'length-not-corrected']));
    },
  );

  it.each(machinesFor())('is corrected on %s once the probe has read it a second time', async (machine) => {
    const { shop, view, report } = await cutWithFaults(pocketSetup({ machine }), wrongTool(0, 0.02));
    expect(programsOf(view)).toEqual(ONE_ROUND.toSpliced(3, 0, 'reseat', 'measure'));
    expect(truePocket(shop).worst).toBeLessThan(0.005);
    expect(report.ok).toBe(true);
  });

  it.runIf(TRIES_ALL)('is judged by the scatter that the setup states, with no second reading', async () => {
    const setup = pocketSetup({ correction: { probe: 9, changeScatter: 0.01 } });
    const { view, report } = await cutWithFaults(setup, wrongTool(0, 0.01));
    expect(programsOf(view)).toEqual(ONE_ROUND);
    expect(report).toMatchObject({
      ok: true,
      rounds: [{ correctsLength: false, correction: { length: 0 } }],
    });
  });
});

it.each(Array.from({ length: CASES }, (_, index) => FIRST_SEED + index))(
  'never makes a part worse, nor calls a bad one good, with seed %i',
  async (seed) => {
    const random = seededRandom(seed);
    const within = (most: number) => most * (2 * random() - 1);
    const errors = () => ({ diameterError: within(0.15), lengthError: within(0.15) });
    const tools = { 1: errors(), 2: errors() };
    const stockShift = [within(0.3), within(0.3), within(0.1)];
    // With scatter, some parts do come out beyond this tolerance.
    const [changeScatter, tolerance] = [seed % 4 === 1 ? 0.01 : 0, 0.02];
    const correction = { probe: 9, findStock: seed % 2 === 0 };
    const setup = pocketSetup({ machine: MACHINES[seed % 3], tolerance, correction });
    const faults = { tools, stockShift, changeScatter, probeNoise: 0.002, seed };
    const { shop, report } = await cutWithFaults(setup, faults);

    const { worst, floor } = truePocket(shop, report.measured.stockShift);
    // Without the loop, a tool that sat just as it did for its last pass would have left this floor.
    const plainFloor = changeScatter
      ? floor[0] - report.rounds.at(-1).correction.length
      : tools[2].lengthError;
    const uncorrected = Math.max(Math.abs(tools[2].diameterError / 2), Math.abs(plainFloor));
    const story = JSON.stringify({
      seed,
      worst,
      uncorrected,
      ok: report.ok,
      rounds: report.rounds.length,
      found: kinds(report),
    });
    if (process.env.MILLBRIDGE_CORRECTION_RUNS) console.info(story);
    expect(worst, story).toBeLessThan(uncorrected + ROUNDING);
    if (worst > tolerance) expect(report.ok, story).toBe(false);
    if (!changeScatter) expect([worst < 0.01, report.ok], story).toEqual([true, true]);
    if (correction.findStock)
      expect(distance(report.measured.stockShift, stockShift), story).toBeLessThan(0.01);
  },
);

describe('the loop stops, and cuts no more,', () => {
  it.each(
    MACHINES.flatMap((machine) => [
      [machine, 'dead', /^The probe touched nothing on its way to X/],
      [machine, 'stuck', /^The probe was already triggered/],
    ]),
  )('on %s with a %s probe', async (machine, probe, message) => {
    const setup = pocketSetup({ machine, correction: { probe: 9, findStock: true } });
    const { shop, view } = await cutWithFaults(setup, { probe });
    expect(view).toMatchObject({ state: 'alarmed', error: { message: expect.stringMatching(message) } });
    expect(hasCutAfterProbing(shop)).toBe(false);
  });

  it.each([
    ...machinesFor('sinumerik-840d').map((machine) => [
      'a broken tool',
      machine,
      {},
      { tools: { 2: { breaksAfter: 1 } } },
      /tool may be broken/,
    ]),
    ...machinesFor().map((machine) => [
      'an error beyond the limit',
      machine,
      { maxError: 0.1, allowance: 0.3 },
      wrongTool(0, 0.15),
      /length is out by \+0\.1[45]\d mm, beyond/,
    ]),
  ])('after %s on %s', async (_, machine, keys, faults, message) => {
    const setup = pocketSetup({ machine, correction: { probe: 9, ...keys } });
    const { shop, report } = await cutWithFaults(setup, faults);
    expect(report.findings[0]).toMatchObject({
      kind: 'correction-stopped',
      message: expect.stringMatching(message),
    });
    expect(report.rounds[0].correction).toBeUndefined();
    expect(hasCutAfterProbing(shop)).toBe(false);
  });

  it.each(machinesFor('fanuc-vmc'))(
    'on %s where the probe meets stock that should be gone',
    async (machine) => {
      const faults = { tools: { 1: { breaksAfter: 0 }, 2: { breaksAfter: 0 } } };
      const { shop, view } = await cutWithFaults(pocketSetup({ machine }), faults);
      expect(view.error.message).toMatch(/^The probe met something at X.* Z-?0\.000, .*broken tool/);
      expect(
        Math.min(...shop.motions.filter(({ tool }) => tool === 9).map(({ to }) => to[2])),
      ).toBeGreaterThan(-0.3);
      expect(hasCutAfterProbing(shop)).toBe(false);
    },
  );

  it('where material is gone, and says where', async () => {
    const setup = pocketSetup({ correction: { probe: 9, allowance: 0.1 } });
    const { shop, report } = await cutWithFaults(setup, wrongTool(0, 0.25));
    const scrap = report.findings.find(({ kind }) => kind === 'scrap');
    expect(scrap.amount).toBeCloseTo(0.15, 2);
    expect(scrap.at[2]).toBeCloseTo(-2.9, 1);
    expect(hasCutAfterProbing(shop)).toBe(false);
  });
});

it.each(machinesFor())('probes a final pass on %s again after one wild touch', async (machine) => {
  const faults = { ...wrongTool(0.1, 0.1), wildTouch: { number: 20, error: 0.2 } };
  const { shop, view, report } = await cutWithFaults(pocketSetup({ machine }), faults);
  expect(ofKind(report, 'wild-touch')).toHaveLength(1);
  expect(programsOf(view)).toEqual([...ONE_ROUND, 'measure']);
  expect(truePocket(shop).worst).toBeLessThan(0.01);
  expect(report.ok).toBe(true);
});

it.runIf(TRIES_ALL)('calibrates a probe of the wrong size on a block', async () => {
  const gauge = { block: { min: [50, 0, -6], max: [70, 20, 8] } };
  const faults = { tools: { 9: { diameterError: -0.06 } }, probeNoise: 0.002 };
  const { shop, report } = await cutWithFaults(pocketSetup({ correction: { probe: 9, gauge } }), faults);
  expect(report.measured.calibration.radiusError).toBeCloseTo(-0.03, 2);
  expect(truePocket(shop).worst).toBeLessThan(0.01);
});

it.runIf(TRIES_ALL)('goes on after a kill in the trial, the probing and the corrected pass', async () => {
  const shop = new Workshop(jobOf(pocketSetup()), { faults: wrongTool(-0.12, 0.1) });
  for (const kind of ['trial', 'measure', 'finish']) {
    const session = shop.begin({});
    const stopWatching = shop.machine.motions.add(({ to }) => {
      const isDue =
        programsOf(session.view).at(-1) === kind && to[2] < -2.5 && session.view.checkpoint.line > 5;
      if (isDue) shop.clock.after(0, () => session.hasEnded || session.kill());
    });
    await shop.attend(session);
    stopWatching();
    await shop.clock.advance(20);
    expect(programsOf(shop).at(-1)).toBe(kind);
  }
  const view = await shop.attend(shop.begin({}));
  expect(programsOf(view)).toEqual(ONE_ROUND);
  expect(runReport(view)).toMatchObject({ ok: true, run: { ending: 'done' }, rounds: [{ round: 1 }] });
  expect(truePocket(shop).worst).toBeLessThan(0.01);
});

it.each(machinesFor())('probes again on %s, if it was stopped while it measured', async (machine) => {
  const shop = new Workshop(jobOf(pocketSetup({ machine })), {
    faults: wrongTool(0.1, 0.1),
  });
  const session = shop.begin();
  shop.stopWhen(session, ({ tool, to }) => tool === 9 && to[2] < -2);
  expect(programsOf(await shop.attend(session)).at(-1)).toBe('measure');
  await shop.clock.advance(120);
  expect(await shop.attend(shop.begin({}))).toMatchObject({ state: 'done', report: { ok: true } });
  expect(truePocket(shop).worst).toBeLessThan(0.01);
});

it('takes the results of an 840D from a file, but not those of another program', async () => {
  const setup = pocketSetup({ machine: 'sinumerik-840d', correction: { probe: 9, output: 'PROBED' } });
  const shop = new Workshop(jobOf(setup), { faults: wrongTool(0.1, 0.1) });
  const file = [];
  shop.machine.control.messages.add((line) => line.startsWith('written to PROBED') && file.push(line));
  const session = shop.begin();
  await session.until('awaitingOperator');
  session.send({ type: 'start' });
  for (let round = 0; round < 2; round++) {
    const stale = [...file];
    const { missingResults } = await session.until('awaitingResults');
    await shop.clock.advance(120);
    session.send({ type: 'results', lines: stale });
    expect(session.view.missingResults).toBe(missingResults);
    session.send({ type: 'results', lines: file });
    await session.until('streaming');
  }
  expect(session.view).toMatchObject({ state: 'done', report: { ok: true } });
  expect(truePocket(shop).worst).toBeLessThan(0.01);
});

describe('without a probe', () => {
  /** Reads the true pocket, but for the dimensions that are skipped. */
  const gaugeOf =
    (skipped: string[] = []) =>
    ({ measurements }, shop) => {
      const { floor, walls } = truePocket(shop);
      const sizes = { length: 16 - 2 * walls[0], width: 12 - 2 * walls[0], depth: 3 - floor[0] };
      return measurements
        .filter(({ dimension }) => !skipped.includes(dimension))
        .map(({ name, dimension }) => ({ name, value: sizes[dimension] }));
    };

  it('corrects by sizes that are measured by hand', async () => {
    const setup = pocketSetup({ correction: {} });
    const { shop, report } = await cutWithFaults(setup, wrongTool(0.14, 0.12), { gauge: gaugeOf() });
    expect(truePocket(shop).worst).toBeLessThan(0.01);
    expect(report).toMatchObject({
      ok: true,
      rounds: [{ before: { by: 'hand' }, after: { features: [{ state: 'in-tolerance' }] } }],
    });
    expect(readFileSync(join(dirname(setup), 'job-02-trial-T2.csv'), 'utf8')).toMatch(
      /pocket-\d+-depth,,2\.70\d/,
    );
  });

  it.each([
    [['depth'], 0, 'length-not-corrected'],
    [['depth', 'length', 'width'], -0.07, 'not-measured'],
  ])(
    'finishes the part, and says what it could not correct, if %j is skipped',
    async (skipped, wall, kind) => {
      const { shop, report } = await cutWithFaults(pocketSetup({ correction: {} }), wrongTool(0.14, 0.03), {
        gauge: gaugeOf(skipped),
      });
      const { floor, walls } = truePocket(shop);
      expect([floor[0], walls[0]]).toEqual([expect.closeTo(-0.03, 2), expect.closeTo(wall, 2)]);
      expect(ofKind(report, kind)).toMatchObject([{ severity: 'warning' }]);
      expect(report.rounds[0]?.after.features[0].state).not.toBe('in-tolerance');
      expect(report.ok).toBe(true);
    },
  );
});

describe('a rest pass', () => {
  const HALF = [
    [0, 0],
    [14, 0],
    [14, 20],
    [0, 20],
  ];
  const halfFinished = { type: 'rough', tool: 2, leave: 0, stepdown: 3, boundary: HALF };

  it.each([true, false])('is offered with nothing measured, and cut if wanted: %s', async (wantsRest) => {
    const setup = pocketSetup({ operations: [halfFinished], correction: { maxRounds: 0 } });
    const { shop, report } = await cutWithFaults(setup, {}, { wantsRest });
    expect(report).toMatchObject({ ok: wantsRest, rounds: [] });
    expect(kinds(report).includes('excess')).toBe(!wantsRest);
    expect(truePocket(shop).worst < 0.05).toBe(wantsRest);
  });

  it.runIf(TRIES_ALL)(
    'keeps a roughing tool, which nobody has measured, off the faces of a corrected part',
    async () => {
      const operations = [{ type: 'rough', tool: 1, stepdown: 3, boundary: HALF }, halfFinished];
      const tools = {
        1: { diameterError: 0.15, lengthError: 0.15 },
        2: { diameterError: 0.1, lengthError: 0.1 },
      };
      const { shop, report } = await cutWithFaults(
        pocketSetup({ operations }),
        { tools },
        { wantsRest: true },
      );
      const { floor, walls } = truePocket(shop);
      expect(Math.min(floor[0], walls[0])).toBeGreaterThan(-0.01);
      expect(report.ok, JSON.stringify(report.findings)).toBe(true);
    },
  );
});

it('still spots the holes of a later drill, though each tool has its own program', async () => {
  const tools = [
    { number: 3, type: 'drill', diameter: 8, angle: 90 },
    { number: 4, type: 'drill', diameter: 4 },
  ];
  const operations = tools.map(({ number }) => ({ type: 'drill', tool: number }));
  const setup = setupWith(
    block([0, 0, -6], [24, 20, 0]).subtract(Manifold.cylinder(8, 2, 2, 48).translate(12, 10, -7)),
    {
      tools,
      operations,
      correction: {},
    },
  );
  const { shop, view } = await cutWithFaults(setup, {});
  expect(view.checkpoint.loop.programs.map(({ tool }) => tool)).toEqual([3, 4]);
  expect(shop.lowestWith(3)).toBeGreaterThan(-2);
  expect(shop.lowestWith(3)).toBeLessThan(0);
  expect(shop.lowestWith(4)).toBeCloseTo(-6, 3);
});
