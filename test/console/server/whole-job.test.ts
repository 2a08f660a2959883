import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ConsoleClient, startConsole } from '../../support/console-client.ts';
import { SMALL_JOB_REMOVES, smallSetup } from '../../support/small-job.ts';

test('a setup is dry-run, played, cut with a hold and a tool change, and followed by a second window', async () => {
  const setup = smallSetup();
  const { url, child, ended, jobs } = await startConsole(setup);
  const page = await ConsoleClient.open(url);
  const { session, refusals } = await page.until('done');
  expect(session.report.stock.removedVolume).toBeCloseTo(SMALL_JOB_REMOVES, -1);
  expect(refusals.start).toBe('No machine is connected.');
  await expect(page.ask({ type: 'start' })).rejects.toThrow(refusals.start);

  const text = readFileSync(session.programs[0], 'utf8').trimEnd().split('\n');
  expect(await page.ask({ type: 'lines', program: 0, from: 3, count: 4 })).toEqual({
    lines: text.slice(2, 6),
    total: text.length,
  });
  await page.until(({ playhead }) => playhead?.seconds > 0 && playhead.seconds === playhead.totalSeconds);
  await page.ask({ type: 'seek', to: { seconds: 1 } });
  await page.until(({ playhead }) => playhead.seconds < 1.01);
  await page.ask({ type: 'play', playing: true, speed: 10_000 });
  await page.until(
    ({ playhead }) => playhead.mode === 'paused' && playhead.seconds === playhead.totalSeconds,
  );

  await page.ask({ type: 'connect', port: 'tcp://nowhere' }).catch(() => {});
  await page.until(({ failure }) => /is not a port/.test(failure));
  await page.press({ type: 'connect', speed: 300 });
  await page.until('awaitingOperator');
  await Promise.all([page.ask({ type: 'start' }), page.ask({ type: 'hold' })]);
  await page.until(({ session }) => session.state === 'held' && session.cut);
  await expect(page.ask({ type: 'seek', to: { seconds: 0 } })).rejects.toThrow('follows the machine');
  await expect(page.ask({ type: 'jog', by: [1] })).rejects.toThrow('The job is held.');
  await expect(page.ask({ type: 'resume' }, 7)).rejects.toThrow('another job');

  page.socket.terminate();
  const reloaded = await ConsoleClient.open(url);
  const { secondsLeft } = await reloaded.until(({ playhead }) => playhead.mode === 'following');
  expect(reloaded.state.session.state).toBe('held');
  expect(Math.abs(secondsLeft - session.report.program.seconds)).toBeLessThan(1);
  await reloaded.ask({ type: 'override', percent: { feed: 200 } });
  const faster = await reloaded.until(({ overrides }) => overrides?.feed === 200);
  expect(Math.abs(faster.secondsLeft - secondsLeft / 2)).toBeLessThan(2);
  await reloaded.ask({ type: 'resume' });
  expect((await reloaded.until('changingTool')).session.toolChange.tool).toBe(2);
  // The view has followed the tool to its last move before the change.
  await reloaded.until(({ playhead, session }) => playhead.line === session.cut.line && playhead.line > 10);
  await reloaded.ask({ type: 'toolChanged' });
  expect((await reloaded.until('done')).session.report.ok).toBe(true);
  // Frames are paced, so the next may come after the end.
  await expect.poll(() => reloaded.frames.length, { timeout: 60_000 }).toBeGreaterThan(1);

  child.kill('SIGINT');
  expect((await ended).status).toBe(0);
  expect(readdirSync(jobs)).toEqual([]);
});
