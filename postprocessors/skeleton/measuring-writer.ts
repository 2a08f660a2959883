import type { Dialect } from '../../src/gcode/dialect.ts';
import type { Vec3 } from '../../src/geometry/vector.ts';
import { isProbing, type MeasuringJob, type MeasuringPost } from '../../src/toolpath/measuring-post.ts';
import { NumberFormat } from './number-format.ts';
import type { PostContext, PostStyle } from './post-style.ts';

export interface MeasuringContext extends PostContext {
  measuring: MeasuringJob;
}

export interface ProbingBlock {
  /** Among the program's probing moves, from 1. */
  number: number;
  /** Contact must end the program. */
  isGuarded: boolean;
  to: Vec3;
  /** Its axes and its feed. */
  words: string;
}

/** All that differs between the controls' measuring programs. */
export interface MeasuringStyle {
  /** What must stand before any other block. */
  declarations?: string[];
  openOutput?(context: MeasuringContext): string[];
  /** The move, and whatever tells where it stopped. */
  probe(context: MeasuringContext, block: ProbingBlock): string[];
  closeOutput?(context: MeasuringContext): string[];
  /** Finds the words of a cleaned line that make it a probing move. */
  probingWords: RegExp;
  /** Matches a cleaned line that only reckons, prints or stops. */
  statement?: RegExp;
}

export function createMeasuringPost(post: PostStyle, style: MeasuringStyle, dialect: Dialect): MeasuringPost {
  return { dialect: measuringDialect(dialect, style), write: (job) => measuringLines(post, style, job) };
}

/** A cleaned probing move as a plain feed. Undefined for any other line. */
export function asPlainFeed(text: string, { probingWords }: MeasuringStyle): string | undefined {
  return probingWords.test(text) ? text.replace(probingWords, 'G1') : undefined;
}

function measuringDialect(dialect: Dialect, style: MeasuringStyle): Dialect {
  return {
    ...dialect,
    // The link frames the tape itself.
    wire: (output) => ({ translate: (line) => output.send(line === '%' ? '' : dialect.clean(line)) }),
    parse(scanner, state) {
      if (style.statement?.test(scanner.text)) return;
      scanner.start(asPlainFeed(scanner.text, style) ?? scanner.text);
      dialect.parse(scanner, state);
    },
  };
}

function* measuringLines(post: PostStyle, style: MeasuringStyle, measuring: MeasuringJob): Generator<string> {
  const { probe, moves, feeds, machine, units } = measuring;
  const format = new NumberFormat(units, post);
  const length = (mm: number): string => format.length(mm);
  const context = { job: { ...measuring, toolpaths: [] }, measuring, length };
  const axes = ([x, y, z]: Vec3): string => `X${length(x)} Y${length(y)} Z${length(z)}`;
  const retractsHome = post.alwaysHome || machine.post.retract === 'home';
  const [x, y, z] = moves[0].to;
  const toHeight = post.withToolLength?.(`G0 Z${length(z)}`, probe) ?? `G0 Z${length(z)}`;
  const across = `G0 X${length(x)} Y${length(y)}`;

  yield* post.opening(context);
  yield post.comment(`Measuring program ${measuring.name}`);
  yield* style.declarations ?? [];
  yield* post.safeStart(context);
  yield 'M5';
  if (retractsHome) yield* post.goHome(context);
  yield* post.changeTool(context, probe);
  yield* retractsHome ? [across, toHeight] : [toHeight, across];
  yield* style.openOutput?.(context) ?? [];
  let number = 0;
  for (const move of moves.slice(1)) {
    const { kind, to } = move;
    const words = `${axes(to)} F${format.feed(kind === 'touch' ? feeds.touch : feeds.guarded)}`;
    if (isProbing(move))
      yield* style.probe(context, { number: ++number, isGuarded: kind === 'guarded', to, words });
    else yield kind === 'rapid' ? `G0 ${axes(to)}` : `G1 ${words}`;
  }
  yield* style.closeOutput?.(context) ?? [];
  if (retractsHome) yield* post.goHome(context);
  yield* post.closing;
}
