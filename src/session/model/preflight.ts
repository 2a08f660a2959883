import { arcExtremes } from '../../gcode/arc.ts';
import type { Move } from '../../gcode/move.ts';
import { type Placement, ProgramReader } from '../../gcode/program-reader.ts';
import type { Box } from '../../geometry/box.ts';
import { distance } from '../../geometry/vector.ts';
import { highestZ } from '../../inspection/collisions/obstacles.ts';
import type { Finding } from '../../inspection/finding.ts';
import { TravelReach } from '../../inspection/limits/travel.ts';
import { Playback, type PlaybackInput } from '../../inspection/playback.ts';
import { ProgramSequence } from '../../inspection/program-sequence.ts';
import { isSkipped, type LineRange } from '../checkpoint.ts';
import { ceilingOf } from '../real-placement.ts';

/** mm. */
const SAME_PLACE = 1e-6;
const USES_MACHINE_ZERO = /G0*(28|30|53)(\.0*)?(?![\d.])/;

export interface TravelCheck {
  findings: Finding[];
  /** A machine Z that clears the work and its clamps: the highest that the whole program takes the tool. */
  travelZ: number;
}

/** Whether the program fits the machine from a wire line on. Without `envelope` only its size can be checked. */
export function checkTravel(
  input: PlaybackInput,
  envelope: Box | undefined,
  fromWireLine: number,
): TravelCheck {
  const { sources, dialect, placement, machine, work } = input;
  const aboveStock = (work ? highestZ(work) : -Infinity) + machine.post.clearance - placement.machineZero[2];
  const [behind, ahead] = [new TravelReach(), new TravelReach()];
  new ProgramReader(sources[0], dialect, placement, {
    move: (move, { index, line }) => (index < fromWireLine ? behind : ahead).add(move, line),
  }).readUntil();
  return {
    findings: envelope ? ahead.beyond(envelope) : ahead.widerThan(machine.travel),
    travelZ: Math.min(Math.max(behind.highestZ, ahead.highestZ, aboveStock), ceilingOf(envelope)),
  };
}

/**
 * Without homing, machine zero is wherever the controller last started, which for a job that was broken off may
 * be in the work. G28, G30 and G53 would then go down there. `workTop` is in work coordinates.
 */
export function checkHomeMoves(input: PlaybackInput, fromWireLine: number, workTop: number): Finding[] {
  const { sources, dialect, placement } = input;
  let line: number | undefined;
  const reader: ProgramReader = new ProgramReader(sources[0], dialect, placement, {
    move({ from, to }, wireLine) {
      if (wireLine.index < fromWireLine || !USES_MACHINE_ZERO.test(wireLine.text)) return;
      const tipZ = to[2] + placement.machineZero[2] - reader.state.toolLength;
      if (to[2] < from[2] && tipZ < workTop - SAME_PLACE) line ??= wireLine.line;
    },
  });
  reader.readUntil(() => line !== undefined);
  if (line === undefined) return [];
  const cause = 'this move is in machine coordinates, which without homing put it below the top of the work';
  const remedy = 'jog to the top, restart the controller there, and resume again';
  return [{ kind: 'restart', severity: 'error', line, message: `${cause}: ${remedy}` }];
}

/**
 * The errors of the program as it will really run. The dry run could only assume where the tool starts and
 * where home is. It is made again if that changes any move below the top of stock or fixtures, or lines are left out.
 */
export function recheck(
  verified: PlaybackInput,
  placement: Placement,
  skipped: readonly LineRange[],
): Finding[] {
  const real = { ...verified, placement };
  if (skipped.length === 0 && haveSameCuts(verified, real)) return [];
  const playback = new Playback(real);
  for (const move of playback.moves) if (!isSkipped(skipped, move.line)) playback.play(move);
  return playback.report('warning').findings.filter(({ severity }) => severity === 'error');
}

function haveSameCuts(one: PlaybackInput, other: PlaybackInput): boolean {
  const others = movesInStock(other);
  for (const move of movesInStock(one)) {
    const { value: twin } = others.next();
    if (twin?.wireLine !== move.wireLine) return false;
    if (distance(move.from, twin.from) > SAME_PLACE || distance(move.to, twin.to) > SAME_PLACE) return false;
  }
  return others.next().done === true;
}

function* movesInStock({ sources, dialect, placement, work }: PlaybackInput): Generator<Move, undefined> {
  if (!work) return;
  const top = highestZ(work) - SAME_PLACE;
  for (const move of new ProgramSequence(sources, dialect, placement).moves()) {
    if (move.from[2] < top || move.to[2] < top || arcExtremes(move).some(([, , z]) => z < top)) yield move;
  }
}
