import type { Move } from '../../gcode/move.ts';
import type { RestartPoint } from '../../gcode/restart-point.ts';
import { FixtureCheck } from '../../inspection/collisions/fixture-check.ts';
import { strikeBeyond, strikeDepth } from '../../inspection/collisions/strike.ts';
import { StrikeLog } from '../../inspection/collisions/strike-log.ts';
import { type Finding, millimetres, rounded, roundedPoint } from '../../inspection/finding.ts';
import type { Machining } from '../../inspection/machining.ts';

type Collision = Pick<Finding, 'at' | 'amount' | 'message'>;

/** A way back cuts nothing, at any speed, and no part of the tool may touch what holds the stock. */
export function entryCollisions(
  moves: readonly Move[],
  machining: Machining,
  { line, state }: RestartPoint,
): Finding[] {
  const risky = moves.filter((move) => !isLift(move));
  const collisions = [withStock(risky, machining, state.tool), withFixtures(risky, machining, state.tool)];
  return collisions.flatMap((collision): Finding[] =>
    collision ? [{ kind: 'restart', severity: 'error', line, ...collision }] : [],
  );
}

/** Straight up is always free, though the model may lag behind there. */
function isLift({ from, to }: Move): boolean {
  return from[0] === to[0] && from[1] === to[1] && to[2] > from[2];
}

function withStock(moves: readonly Move[], { rack, stock }: Machining, tool: number): Collision | undefined {
  const cutter = rack.shape(tool);
  const strike = cutter && moves.find((move) => strikeBeyond(stock, cutter, move));
  if (!strike) return undefined;
  const { at, amount } = strikeDepth(stock, cutter, strike);
  const message = `the way back to this line runs ${millimetres(amount)} deep into stock that is not known to be cut`;
  return { at: roundedPoint(at), amount: rounded(amount), message };
}

function withFixtures(
  moves: readonly Move[],
  { rack, obstacles }: Machining,
  toolNumber: number,
): Collision | undefined {
  const tool = rack.tool(toolNumber);
  if (!tool) return undefined;
  const log = new StrikeLog();
  const check = new FixtureCheck(tool, obstacles, log);
  for (const move of moves) {
    check.check(move);
    const [first] = log.findings(() => ({}));
    if (first)
      return {
        at: first.at,
        amount: first.amount,
        message: `on the way back to this line, ${first.message}`,
      };
  }
  return undefined;
}
