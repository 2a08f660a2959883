import { dryRun } from '../src/inspection/dry-run.ts';
import type { Setup } from '../src/setup/setup.ts';
import { example, postedProgram } from './example-program.ts';
import type { Figure } from './figure.ts';

export async function toolpathFigures(): Promise<Figure[]> {
  return [await arcFigure(), await feedFigure('bracket')];
}

/** Against the program without fitted arcs or their leeway. That too has helices, leads and merged lines. */
async function arcFigure(): Promise<Figure> {
  const setup = withAdaptedFeeds(example('bracket'), false);
  const { machine } = setup;
  const unfitted = { ...setup, machine: { ...machine, post: { ...machine.post, arcs: false } } };
  const fitted = (await postedProgram(setup)).lineCount;
  const plain = (await postedProgram(unfitted, { machine })).lineCount;
  return {
    work: 'bracket, fitted arcs',
    result: `${fitted} lines against ${plain}: ${(fitted / plain).toFixed(2)}`,
    target: 'a third',
    met: 3 * fitted <= plain,
  };
}

async function feedFigure(name: string): Promise<Figure> {
  const plain = await runOf(withAdaptedFeeds(example(name), false));
  const adapted = await runOf(withAdaptedFeeds(example(name), true));
  const against = (key: keyof typeof plain): string =>
    `${adapted[key].toFixed(0)} against ${plain[key].toFixed(0)}`;
  return {
    work: `${name}, adapted feeds`,
    result: `${against('seconds')} s; peak ${against('peakRate')} mm³/s`,
    target: 'quicker, with no higher peak',
    met: adapted.seconds < plain.seconds && adapted.peakRate <= plain.peakRate,
  };
}

function withAdaptedFeeds(setup: Setup, adaptFeed: boolean): Setup {
  return { ...setup, operations: setup.operations.map((operation) => ({ ...operation, adaptFeed })) };
}

async function runOf(setup: Setup): Promise<{ seconds: number; peakRate: number }> {
  const { input } = await postedProgram(setup);
  const { ok, program, tools = [] } = dryRun(input).report('warning');
  if (!ok) throw new Error(`the program for ${setup.file} fails its dry run`);
  const peakRate = Math.max(...tools.map(({ peakRemovalRate }) => peakRemovalRate?.rate ?? 0));
  return { seconds: program.seconds, peakRate };
}
