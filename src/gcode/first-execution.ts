import type { Dialect } from './dialect.ts';
import type { ProgramSource } from './source.ts';
import type { SourcePlace } from './wire-line.ts';
import { wireLines } from './wire-program.ts';

/**
 * The index of the first wire line that is sent once a line of the main file has been reached. That line need not
 * send anything itself: it may be a comment, a call or a step of a loop. If it never runs, the first later line
 * that does stands in for it.
 */
export function firstExecution(source: ProgramSource, dialect: Dialect, line: number): number | undefined {
  let reached = false;
  let place: Readonly<SourcePlace> = { line: 0 };
  let inOrder = false;
  const wire: Dialect['wire'] = (output) => {
    const flow = dialect.wire({
      ...output,
      standAt(next) {
        place = next;
        output.standAt(next);
      },
    });
    inOrder = 'translate' in flow;
    if ('translate' in flow) return flow;
    return {
      lineCount: () => flow.lineCount(),
      step() {
        const running = flow.step();
        reached ||= place.calledFrom === line || (place.file === undefined && place.line === line);
        return running;
      },
    };
  };

  let later: number | undefined;
  for (const wireLine of wireLines(source, { ...dialect, wire })) {
    if ((wireLine.calledFrom ?? wireLine.line) >= line) later ??= wireLine.index;
    if (reached) return wireLine.index;
    if (inOrder && later !== undefined) break;
  }
  return later;
}
