import { dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { chordCount, pointAlong } from '../../src/gcode/arc.ts';
import { fileSource } from '../../src/gcode/source.ts';
import { loadMachine } from '../../src/setup/load-machine.ts';
import { stockVolume } from '../../src/stock/volume.ts';
import { loadController } from '../../src/toolpath/controller.ts';
import { readProgram } from '../support/read-program.ts';
import { scratchFile } from '../support/scratch-folder.ts';
import { Workshop } from '../support/workshop.ts';
import { differences, POLICIES, PROGRAMS, TOOL_LENGTHS, workshopJob } from '../support/workshop-jobs.ts';

/** A job that is stopped in the stock, with `tool` cutting. */
async function stoppedWith(tool: number, program = 'plain', changes = {}, toolLengths = TOOL_LENGTHS) {
  const shop = new Workshop(workshopJob(program, changes), { toolLengths });
  const session = shop.begin();
  shop.stopWhen(session, (motion) => motion.tool === tool && motion.to[2] < -0.5 && motion.to[0] > 5);
  expect((await shop.attend(session)).state).toBe('aborted');
  expect(shop.tipZ).toBeLessThan(-0.5);
  return shop;
}

async function finished(program: string | string[], changes = {}) {
  const shop = new Workshop(workshopJob(program, changes), { toolLengths: TOOL_LENGTHS });
  expect((await shop.attend(shop.begin())).state).toBe('done');
  await shop.clock.advance(60);
  return shop;
}

/** The Y of each pass that went into the stock. */
function rowsCut({ motions }: Workshop): number[] {
  return [...new Set(motions.filter(({ to }) => to[2] < 0).map(({ to }) => Math.round(to[1])))];
}

async function obstaclesOf(session) {
  await session.until('awaitingOperator');
  return (await session.answer({ type: 'start' })).obstacles;
}

describe('resume on GRBL', () => {
  it('lifts straight up, starts the spindle and waits for it, and comes down from above at feed', async () => {
    const shop = await stoppedWith(1);
    const [stoppedAt, before] = [shop.motions.at(-1).to, shop.motions.length];
    shop.sent = '';
    await shop.attend(shop.begin({}));
    const [lift, across, ...rest] = shop.motions.slice(before);
    expect(lift).toMatchObject({
      from: stoppedAt,
      to: [expect.closeTo(stoppedAt[0], 2), expect.closeTo(stoppedAt[1], 2), 6],
      rpm: 0,
    });
    expect(across).toMatchObject({ to: [expect.any(Number), expect.any(Number), 6], rpm: 9000 });
    expect(across.to[0]).toBeLessThanOrEqual(stoppedAt[0]);
    expect(rest.find(({ to }) => to[2] < 0)).toMatchObject({
      from: [across.to[0], across.to[1], 1],
      rapid: false,
    });
    expect(shop.sent.replaceAll('?', '')).toMatch(/S9000M3\nG4P3\n[^$]*M8\n/);
  });

  it('puts a feed in inches back as the same feed', async () => {
    const shop = await stoppedWith(1, 'awkward');
    shop.sent = '';
    await shop.attend(shop.begin({}));
    expect(shop.sent.replaceAll('?', '')).toMatch(/G20[^$]*G17G90G94G[01]F50\n/);
  });

  it('puts back the touched-off tool length that the stop has cleared', async () => {
    const shop = await stoppedWith(2);
    const session = shop.begin({});
    expect((await session.until('awaitingOperator')).tip[2]).toBeCloseTo(shop.tipZ, 2);
    expect((await session.answer({ type: 'start' })).state).toBe('done');
    expect(differences(shop.motions, (await finished('plain')).motions)).toEqual({ skipped: [], added: [] });
  });

  it.each(Object.keys(POLICIES))(
    'asks for the earlier tool when it goes back past a change by %s',
    async (policy) => {
      const shop = await stoppedWith(2, 'plain', { toolChange: POLICIES[policy] });
      const session = shop.begin({ fromLine: 10 });
      await session.until('awaitingOperator');
      expect((await session.answer({ type: 'start' })).toolChange.tool).toBe(1);
      expect((await shop.attend(session)).state).toBe('done');
      expect(differences(shop.motions, (await finished('plain')).motions)).toEqual({
        skipped: [],
        added: [],
      });
    },
  );

  it.each(Object.keys(POLICIES))(
    'cuts to depth by %s after a broken tool is replaced and zeroed',
    async (policy) => {
      const toolLengths = { ...TOOL_LENGTHS };
      const shop = await stoppedWith(1, 'plain', { toolChange: POLICIES[policy] }, toolLengths);
      const session = shop.begin({});
      await session.until('awaitingOperator');
      await session.answer({ type: 'jog', by: [undefined, undefined, 10] });
      toolLengths[1] += 3;
      // Preset lengths hold only for the tools that were measured, so there the whole set is replaced.
      if (policy === 'preset') toolLengths[2] += 3;
      await session.answer({ type: 'setZero', position: [undefined, undefined, shop.tipZ] });
      expect((await shop.attend(session)).state).toBe('done');
      expect([shop.lowestWith(1), shop.lowestWith(2)]).toEqual([
        expect.closeTo(-2, 2),
        expect.closeTo(-3, 2),
      ]);
    },
  );

  it('does not skip a move on the line of a tool change', async () => {
    const opening = ['T1', 'G0 X-8 Y0 Z6', 'M3 S9000', 'G1 Z-1 F900'];
    const shop = new Workshop(workshopJob([...opening, 'T2 M6 M3 X30', 'G0 Z6', 'M30']), {
      withoutSetup: true,
    });
    const first = shop.begin();
    await first.until('awaitingOperator');
    await first.answer({ type: 'start' });
    await first.answer({ type: 'stop' });
    expect((await shop.attend(shop.begin({}))).state).toBe('done');
    expect(shop.motions).toContainEqual(
      expect.objectContaining({ from: [-8, 0, -1], tool: 2, rapid: false }),
    );
  });

  it('makes the operator home after a power cut: unlocking or zeroing will not do', async () => {
    const shop = await stoppedWith(1);
    shop.machine.control.cutPower();
    const before = shop.motions.length;
    const session = shop.begin({});
    expect((await obstaclesOf(session))[0].message).toMatch(/lost its position: home it first/);
    await session.answer({ type: 'unlock' });
    await session.answer({ type: 'setZero', position: [0, 0, 0] });
    expect((await obstaclesOf(session))[0].message).toMatch(/home it first/);
    expect(shop.motions).toHaveLength(before);
  });

  it('does not trust an alarm that another sender has only unlocked', async () => {
    const shop = new Workshop(workshopJob('plain'));
    const first = shop.begin();
    await first.until('awaitingOperator');
    shop.clock.after(7, () => shop.machine.control.hitLimit());
    expect((await shop.attend(first)).state).toBe('alarmed');
    const other = await shop.settle(shop.connect({ takeOver: true }));
    await shop.settle(other.controls.unlock());
    await shop.settle(other.close());
    expect((await obstaclesOf(shop.begin({})))[0].message).toMatch(/home it first/);
  });

  it('refuses a work offset that has moved since the job began', async () => {
    const shop = await stoppedWith(1);
    await shop.sendAside(`G10L2P1Y${shop.checkpoint.origin.workZero[1] + 0.2}`);
    expect((await obstaclesOf(shop.begin({})))[0].message).toMatch(/G54 has moved by Y0\.200/);
  });

  it('refuses to come down into stock that is not known to be cut, and keeps its place', async () => {
    const shop = await stoppedWith(1);
    const { line } = shop.checkpoint;
    const fromLine = PROGRAMS.plain.indexOf('X9. Y11.') + 1;
    expect(await obstaclesOf(shop.begin({ fromLine }))).toMatchObject([{ kind: 'restart', line: fromLine }]);
    expect(shop.checkpoint).toMatchObject({ line, skipped: [] });
  });

  it.each([
    ['the cutter', 3, /way back .* tool 1 runs .* fixture on line 9/],
    ['the holder', -8, /way back .* holder of tool 1 runs .* fixture on line 9/],
  ])(
    'refuses a way back on which %s would strike a clamp that the travel cannot clear',
    async (_, y, message) => {
      const job = workshopJob('plain');
      Object.assign(job.setup.tools[0], { stickout: 12, holderDiameter: 30 });
      job.setup.fixtures = [{ line: 9, box: { min: [45, -40, -8], max: [50, y, 60] } }];
      const shop = new Workshop(job, { placement: { machineZero: [100, 100, 30], start: [0, 0, 25] } });
      const first = shop.begin();
      shop.stopWhen(first, ({ to }) => to[2] < -0.5 && to[0] > 5);
      expect((await shop.attend(first)).state).toBe('aborted');

      const session = shop.begin({});
      await session.until('awaitingOperator');
      const jogRoundTheClamp = async (x: number) => {
        for (const by of [
          [0, 40, 0],
          [x, 0, 0],
          [0, -40, 0],
        ])
          await session.answer({ type: 'jog', by });
      };
      await session.answer({ type: 'jog', by: [0, 0, 10] });
      await jogRoundTheClamp(70);
      const { obstacles } = await session.answer({ type: 'start' });
      expect(obstacles).toMatchObject([{ kind: 'restart', message: expect.stringMatching(message) }]);
      expect(shop.tip[0]).toBeGreaterThan(70);
      await jogRoundTheClamp(-70);
      expect((await session.answer({ type: 'start' })).obstacles).toEqual([]);
    },
  );

  it('leaves out what the operator skips, in the model too', async () => {
    const shop = await stoppedWith(1);
    const fromLine = PROGRAMS.plain.lastIndexOf('G0 X-8. Y10.') + 1;
    const { report } = await shop.attend(shop.begin({ fromLine }));
    const whole = stockVolume((await finished('plain')).stock);
    expect(stockVolume(shop.stock)).toBeGreaterThan(whole + 100);
    // The model lacks only the stretch between the last move known to be cut and the stop.
    expect(report.stock.volume - stockVolume(shop.stock)).toBeGreaterThanOrEqual(0);
    expect(report.stock.volume - stockVolume(shop.stock)).toBeLessThan(60);
  });
});

describe.each([
  ['awkward', { toolChange: POLICIES.preset }],
  ['fanuc', {}],
  ['sinumerik', {}],
  ['grblModes', {}],
  ['fanucModes', {}],
  ['sinumerikModes', {}],
])('a restart of the %s program', (program, changes) => {
  const lastLine = PROGRAMS[program].findIndex((text) => /^M(30|2)$/.test(text)) + 1;

  it('follows the same path from any of its lines', async () => {
    const shop = await finished(program, changes);
    const undisturbed = [...shop.motions];
    for (let fromLine = 1; fromLine <= lastLine; fromLine++) {
      shop.motions.length = 0;
      const { state, restart, error } = await shop.attend(shop.begin({ fromLine }));
      await shop.clock.advance(60);
      expect({ fromLine, state, restart, error }).toEqual({ fromLine, state: 'done' });
      expect(differences(shop.motions, undisturbed).added, `from line ${fromLine}`).toEqual([]);
      expect(shop.motions.at(-1).to, `from line ${fromLine}`).toEqual(
        undisturbed.at(-1).to.map((at) => expect.closeTo(at, 2)),
      );
    }
    expect(shop.machine.control.overflowed).toBe(false);
  });
});

describe('resume on a drip feed', () => {
  const restartedAt = async (program: string, text: string) => {
    const shop = await finished(program);
    shop.sent = '';
    await shop.attend(shop.begin({ fromLine: PROGRAMS[program].indexOf(text) + 1 }));
    return shop.sent.replaceAll('\r', '');
  };

  it('on a Fanuc goes home first, and stages the next tool and the look-ahead again', async () => {
    expect(await restartedAt('fanuc', 'X9. Y1.')).toMatch(
      /^%\nO1000\n[^XZ]*G28G91Z0\.\n[^XZ]*T1M6\n.*\nT2\nG05\.1Q1\nS9000M3\nG0X6\.Y0\.\nG43Z1\.H1\nM8\nG1Z-1\.F300\.\n.*F1500\.\nX9\.Y1\.\n/,
    );
  });

  it('on a Fanuc goes back to before compensation, and puts back the local shift and the feed for each turn', async () => {
    expect(await restartedAt('fanucModes', 'X20.')).toMatch(
      /G52X0\.Y0\.Z0\.\n[^$]*G61\nD1\nG52X1\.Y1\.Z0\.\nG17G90G95G1F0\.15000\nG41X0\.Y0\.\n/,
    );
  });

  it('on an 840D calls the tool by its name, and goes back to before the modal call', async () => {
    expect(await restartedAt('sinumerikModes', 'X9')).toMatch(
      /T="SIX"\nM6\n[^$]*TRANS X1 Y1 Z0\n.*\nMCALL CYCLE81/,
    );
  });

  it.each(['grblModes', 'fanucModes', 'sinumerikModes'])(
    'the simulator cuts %s as the dry run has it',
    async (program) => {
      const { motions, placement } = await finished(program);
      const job = workshopJob(program);
      const { dialect } = await loadController(job.controllerModule, job.machine);
      const read = readProgram(fileSource(job.program), dialect, placement).moves.flatMap((move) => {
        const count = chordCount(move, 0.001);
        return Array.from({ length: count }, (_, at) => {
          return { ...move, from: pointAlong(move, at / count), to: pointAlong(move, (at + 1) / count) };
        });
      });
      expect(read.length).toBeGreaterThan(20);
      expect(differences(motions, read)).toEqual({ skipped: [], added: [] });
    },
  );

  describe('with a subprogram', () => {
    const pass = ['G90 G1 Z-1. F900.', 'G91 X20.', 'G90 G0 Z6.', 'M99'];
    const main = ['G21 G17 G90 G54', 'T1 M6', 'S9000 M3', 'G0 X-8. Y0.', 'G43 Z6. H1', 'M98 P2000'];
    const again = ['G0 X-8. Y10.', 'M98 P2000', 'M5', 'M30'];
    const SECOND_CALL = 8;

    async function fedWith(place: string) {
      const isBeside = place === 'beside it';
      const lines = [...main, ...again, ...(isBeside ? [] : ['O2000', ...pass])];
      const job = workshopJob(lines, loadMachine('fanuc-vmc'));
      if (isBeside) scratchFile('O2000.nc', ['O2000', ...pass].join('\n'), dirname(job.program));
      const shop = new Workshop(job);
      expect((await shop.attend(shop.begin())).state).toBe('done');
      await shop.clock.advance(60);
      return shop;
    }

    it.each(['beside it', 'after its end'])(
      '%s, tells the line of the call and goes on there',
      async (place) => {
        const shop = await fedWith(place);
        expect(shop.checkpoint.line).toBe(SECOND_CALL);
        shop.motions.length = 0;
        expect((await shop.attend(shop.begin({ fromLine: SECOND_CALL }))).state).toBe('done');
        await shop.clock.advance(60);
        expect(rowsCut(shop)).toEqual([10]);
      },
    );
  });

  it('on an 840D goes on at a REPEAT, and not at the lines that it repeats', async () => {
    const opening = ['G17 G90 G710 G54', 'T1', 'M6', 'D1', 'S9000 M3 F900', 'G0 X-8 Y0', 'Z6'];
    const pass = ['FROM: G1 Z-1', 'X12', 'UPTO: G0 Z6'];
    const lines = [...opening, ...pass, 'X-8 Y10', 'REPEAT FROM UPTO', 'M30'];
    const shop = await finished(lines, loadMachine('sinumerik-840d'));
    shop.motions.length = 0;
    expect((await shop.attend(shop.begin({ fromLine: lines.length - 1 }))).state).toBe('done');
    await shop.clock.advance(60);
    expect(rowsCut(shop)).toEqual([10]);
  });

  it('on an 840D takes the same cutting edge and blending', async () => {
    expect(await restartedAt('sinumerik', 'X9. Y1.')).toMatch(
      /SUPA Z0 D0\nT1\nM6\n[^X]*D2\nCYCLE832\(0\.01,1,1\)\nS9000 M3\n/,
    );
  });
});
