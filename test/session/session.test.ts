import { appendFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { connectSimulator } from '../../simulators/index.ts';
import { InputError, loadMachine, MachineError, type MachineLink, Session } from '../../src/index.ts';
import { meshVolume } from '../../src/mesh/measure.ts';
import { readMesh } from '../../src/mesh/read-mesh.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { jobOf, passAt, SMALL_JOB_REMOVES, smallSetup } from '../support/small-job.ts';

function begin(job, { simulator = {}, ...options } = {}) {
  const seen = { states: ['loading'], motions: [], links: [] };
  const folder = scratchFolder();
  const connect = async (placement) => {
    const onMotion = (motion) => seen.motions.push(motion);
    seen.links.push(await connectSimulator(job.machine, { ...placement, onMotion, ...simulator }));
    return seen.links[0];
  };
  const session = new Session({ job, folder, connect, ...options });
  session.subscribe(({ state }) => state !== seen.states.at(-1) && seen.states.push(state));
  onTestFinished(async () => {
    session.send({ type: 'stop' });
    await session.finished;
  });
  const until = (holds) =>
    new Promise((resolve, reject) => {
      const look = (view) => (holds === view.state || holds.call?.(null, view)) && resolve(view);
      session.subscribe(look);
      void session.finished.then((view) => reject(view.error ?? new Error(`ended as ${view.state}`)));
      look(session.view);
    });
  const nextReports = (count) =>
    new Promise((resolve) => {
      let left = count;
      seen.links[0].onStatus(() => --left === 0 && resolve(left));
    });
  return { session, folder, until, nextReports, ...seen };
}

const inMidPass = ({ status }) => status?.position[2] === -0.5 && status.position[0] > 0;

describe('a session', () => {
  it('takes a setup through every step, and moves only when the operator says so', async () => {
    const stockFile = join(scratchFolder(), 'stock.stl');
    const { session, states, motions, until, nextReports } = begin(jobOf(smallSetup()), { stockFile });
    await until('awaitingOperator');
    session.send({ type: 'resume' });
    session.send({ type: 'toolChanged', sameLength: true });
    await nextReports(2);
    expect(motions).toEqual([]);

    session.send({ type: 'start' });
    expect((await until('changingTool')).toolChange.tool).toBe(2);
    const before = motions.length;
    session.send({ type: 'start' });
    session.send({ type: 'resume' });
    await nextReports(2);
    expect(motions).toHaveLength(before);
    session.send({ type: 'toolChanged', sameLength: true });

    const { report } = await session.finished;
    expect(states.filter((state) => state !== 'preparing').join(' ')).toBe(
      'loading generating posting verifying connecting awaitingOperator checking streaming lifting changingTool streaming inspecting saving done',
    );
    expect(report.ok).toBe(true);
    expect(report.stock.removedVolume / SMALL_JOB_REMOVES).toBeCloseTo(1, 2);
    expect(meshVolume(readMesh(stockFile)) / (24 * 16 * 8 - SMALL_JOB_REMOVES)).toBeCloseTo(1, 2);
  });

  it('is done, with a warning, if the part is cut and its model cannot be written', async () => {
    const stockFile = join(scratchFolder(), 'gone', 'stock.stl');
    const { session, until } = begin(jobOf(smallSetup(), passAt(-0.5)), { stockFile });
    await until('awaitingOperator');
    session.send({ type: 'start' });
    const { state, report } = await session.finished;
    expect(state).toBe('done');
    expect(report.findings).toContainEqual(
      expect.objectContaining({ kind: 'not-written', severity: 'warning' }),
    );
  });

  it("refuses a machine that is not its setup's", () => {
    const job = { ...jobOf(smallSetup()), machine: loadMachine('fanuc-vmc') };
    expect(() => new Session({ job, folder: scratchFolder() })).toThrow("must be its setup's");
  });

  it('writes over none of its inputs', () => {
    const job = jobOf(smallSetup());
    const folder = dirname(job.setup.file);
    for (const output of [{ stockFile: job.setup.part.file }, { programName: 'job.yaml' }])
      expect(() => new Session({ job, folder, ...output })).toThrow('would overwrite the input');
  });

  it('never connects after a failed dry run', async () => {
    const { session, links } = begin(jobOf(smallSetup(), passAt(-1.2)));
    const { state, report } = await session.finished;
    expect(state).toBe('done');
    expect(report.findings[0]).toMatchObject({ kind: 'gouge', line: 6, amount: expect.closeTo(0.2, 3) });
    expect(links).toEqual([]);
  });

  it('takes material that is left as a warning before the cut, and as an error after it', async () => {
    const { session, until } = begin(jobOf(smallSetup(), passAt(-0.5)));
    const excess = ({ report }) => report.findings.find(({ kind }) => kind === 'excess').severity;
    expect(excess(await until('awaitingOperator'))).toBe('warning');
    session.send({ type: 'start' });
    expect(excess(await session.finished)).toBe('error');
  });

  it('holds, shows the cut so far, and resumes', async () => {
    const { session, until } = begin(jobOf(smallSetup(), passAt(-0.5)), { simulator: { speed: 4 } });
    await until('awaitingOperator');
    session.send({ type: 'start' });
    await until(inMidPass);
    session.send({ type: 'hold' });
    const held = await until(({ status, cut }) => status.state === 'held' && cut?.line === 5);
    expect(held.state).toBe('held');
    expect(held.status.position[0]).toBeLessThan(28);
    session.send({ type: 'resume' });
    expect((await session.finished).state).toBe('done');
  });

  it("waits at the program's own pause", async () => {
    const { session, until, motions } = begin(jobOf(smallSetup(), passAt(-0.5, 'M0')));
    await until('awaitingOperator');
    session.send({ type: 'start' });
    expect((await until('held')).status.pausedAtLine).toBe(7);
    expect(motions.at(-1).to[2]).toBeCloseTo(-0.5, 3);
    session.send({ type: 'resume' });
    await session.finished;
    expect(motions.at(-1).to[2]).toBeCloseTo(5, 3);
  });

  it('brings the machine to rest when it is stopped in a cut', async () => {
    const { session, until, states, motions } = begin(jobOf(smallSetup(), passAt(-0.5)), {
      simulator: { speed: 4 },
    });
    await until('awaitingOperator');
    session.send({ type: 'start' });
    await until(inMidPass);
    session.send({ type: 'stop' });
    const { error, status } = await session.finished;
    expect(states.slice(-2)).toEqual(['stopping', 'aborted']);
    expect(error).toBeUndefined();
    expect(status.state).toBe('idle');
    expect(motions.at(-1).to[0]).toBeLessThan(28);
  });

  it('can be stopped while it generates, and then writes nothing', async () => {
    const { session, until, folder } = begin(jobOf(smallSetup()));
    await until('generating');
    session.send({ type: 'stop' });
    expect((await session.finished).state).toBe('aborted');
    expect(readdirSync(folder)).toEqual([]);
  });

  it('closes a link that opens after the stop', async () => {
    const job = jobOf(smallSetup(), passAt(-0.5));
    let link: MachineLink;
    const connect = async (placement) => {
      session.send({ type: 'stop' });
      link = await connectSimulator(job.machine, placement);
      return link;
    };
    const { session } = begin(job, { connect });
    expect((await session.finished).state).toBe('aborted');
    await expect(link.stream([].values())).rejects.toMatchObject({ kind: 'disconnected' });
  });

  it('ends disconnected when there is no link to be had', async () => {
    const error = new MachineError('disconnected', 'No cable.');
    const { session } = begin(jobOf(smallSetup(), passAt(-0.5)), { connect: () => Promise.reject(error) });
    expect(await session.finished).toMatchObject({ state: 'disconnected', error });
  });

  it('refuses a program that was changed after its dry run', async () => {
    const program = passAt(-0.5);
    const { session, until, motions } = begin(jobOf(smallSetup(), program));
    await until('awaitingOperator');
    appendFileSync(program, '\nG0 Z-20');
    session.send({ type: 'start' });
    const { state, error } = await session.finished;
    expect(state).toBe('failed');
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/pass\.nc: it was changed/);
    expect(motions).toEqual([]);
  });
});
