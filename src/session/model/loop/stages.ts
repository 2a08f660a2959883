import { isMill, type Tool } from '../../../cutter/tool.ts';
import { canBeFitted } from '../../../inspection/probing/tool-errors.ts';
import { materialOf, speedsFor } from '../../../setup/materials.ts';
import type { Operation } from '../../../setup/operation.ts';
import { RAMP_ANGLE, usualStepdown } from '../../../setup/operation-defaults.ts';
import { pathTolerance, type Setup } from '../../../setup/setup.ts';
import type { Loop } from '../../loop/loop.ts';
import { ready } from '../../ready.ts';
import type { DesignedWork } from './known-work.ts';

/** mm. */
const LEAST_ALLOWANCE = 0.02;
const ROUGHING: Operation['type'][] = ['rough', 'adaptive'];
/** A hole or a bevel takes its size from the tool, and a part that is cut free cannot be probed. */
const NEVER_TRIED: Operation['type'][] = ['drill', 'chamfer', 'cutout'];
/** These cut only in corners, where no probe fits. */
const IN_CORNERS: Operation['type'][] = ['pencil', 'rest'];

/** Operations that follow each other with one tool. */
export interface Stage {
  tool: Tool;
  operations: Operation[];
  /** What their trial pass leaves, mm. Absent if they are cut without one. */
  allowance?: number;
  /** Whether they leave faces of the design. */
  finishes?: boolean;
  isRest?: boolean;
}

/** Parts a job where the tool changes, and where finishing begins or ends. */
export function stagesOf(work: DesignedWork): Stage[] {
  const { setup } = work;
  const { allowance: stated, maxError, maxRounds } = ready(setup.correction);
  const isTried = (operation: Operation): boolean => maxRounds > 0 && canBeTried(operation);
  const hasTrial = (run: readonly Operation[]): boolean =>
    isTried(run[0]) && !run.every(({ type }) => IN_CORNERS.includes(type));
  const runs: Operation[][] = [];
  for (const operation of setup.operations) {
    const last = runs.at(-1);
    const goesOn = last?.[0].tool.number === operation.tool.number && isTried(last[0]) === isTried(operation);
    if (goesOn) last.push(operation);
    else runs.push([operation]);
  }
  // A tool whose errors are within the limit then does no harm in its trial.
  const usual = stated ?? Math.max(maxError, (leastLeave(setup.operations) ?? 0) / 2);
  return runs.flatMap((operations, index): Stage[] => {
    const { tool } = operations[0];
    const earlier = runs.slice(0, index).flat();
    if (!hasTrial(operations)) {
      const roomy = runs.slice(index).some(hasTrial)
        ? operations.map((each) => leavingRoom(each, usual))
        : operations;
      const finishes = operations.some(({ type, leave }) => leave === 0 && type !== 'drill');
      return [{ tool, operations: roomy, finishes }];
    }
    const semiFinished = leastLeave(earlier.filter(({ type }) => !ROUGHING.includes(type))) ?? Infinity;
    const allowance = Math.max(
      Math.min(usual, semiFinished / 2, rawStock(work, operations) / 2),
      LEAST_ALLOWANCE,
    );
    // The trial must take the same cut as the final pass, and so not the bulk.
    const bulk =
      leastLeave(earlier) === undefined ? [{ tool, operations: leaving(operations, 2 * allowance) }] : [];
    const isRoughedLess = earlier.some((each) => leavingRoom(each, usual).leave > each.leave);
    const careful = isRoughedLess ? operations.map((each) => fitForSlots(each, setup)) : operations;
    return [...bulk, { tool, operations: careful, allowance, finishes: true }];
  });
}

/** A rest pass with each of the setup's mills, from the largest down. */
export function restStagesOf(setup: Setup): Stage[] {
  const { tools, machine, operations } = setup;
  const material = materialOf(setup);
  const mills = tools.filter((tool) => isMill(tool) && tool.type !== 'cone' && !tool.leftHand);
  return mills
    .toSorted((one, other) => other.diameter - one.diameter)
    .map((tool) => {
      const used = operations.findLast((operation) => operation.tool.number === tool.number);
      const last = operations[operations.length - 1];
      const rest: Operation = {
        type: 'rest',
        line: last.line,
        tool,
        ...speedsFor(tool, material, machine, used ?? {}),
        coolant: (used ?? last).coolant,
        leave: last.leaveStated ? last.leave : 0,
        leaveStated: last.leaveStated,
        adaptFeed: false,
        stepdown: usualStepdown(tool, material, false),
        rampAngle: RAMP_ANGLE,
        spacing: { cusp: pathTolerance(setup) },
      };
      return { tool, operations: [rest], finishes: true, isRest: true };
    });
}

/**
 * A roughing tool is never measured, and may be out by anything up to the limit. Among faces that have been
 * corrected, its rest pass keeps that far off. Any other stage is returned as it is.
 */
export function guardedRest(
  stage: Stage,
  { operations, correction }: Setup,
  { errors, rounds }: Loop,
): Stage {
  const own = operations.filter(({ tool }) => tool.number === stage.tool.number);
  const onlyRoughs = own.length > 0 && own.every(({ leave }) => leave > 0) && !errors[stage.tool.number];
  if (!stage.isRest || !onlyRoughs || rounds.length === 0) return stage;
  const leave = Math.max(stage.operations[0].leave, ready(correction).maxError);
  return { ...stage, operations: leaving(stage.operations, leave), finishes: false };
}

/** What a drill does depends on the drills before and after it: it may only spot their holes. */
export function amongDrills(own: Operation[], { operations }: Setup): Operation[] {
  const first = own.find(({ type }) => type === 'drill');
  if (!first) return own;
  const others = operations.filter(({ type, tool }) => type === 'drill' && tool.number !== first.tool.number);
  const place = operations.findIndex(
    ({ line, tool }) => line === first.line && tool.number === first.tool.number,
  );
  const earlier = others.filter((other) => operations.indexOf(other) < place);
  return [...earlier, ...own, ...others.slice(earlier.length)];
}

export function leaving(operations: readonly Operation[], leave: number): Operation[] {
  return operations.map((operation) => ({ ...operation, leave, leaveStated: true }));
}

/** mm of the blank that these operations have to take off, where that is known. */
function rawStock(
  { setup: { stock }, blank, design }: DesignedWork,
  operations: readonly Operation[],
): number {
  if (stock && 'skin' in stock) return stock.skin;
  return operations.every(({ type }) => type === 'face') ? blank.max[2] - design.bounds.max[2] : Infinity;
}

function canBeTried({ type, leave, tool }: Operation): boolean {
  return leave === 0 && !NEVER_TRIED.includes(type) && canBeFitted(tool);
}

/** Roughing that leaves more may no longer fit a slot that it would have opened for the contour. */
function fitForSlots(operation: Operation, setup: Setup): Operation {
  if (operation.type !== 'contour') return operation;
  return {
    ...operation,
    stepdown: Math.min(operation.stepdown, usualStepdown(operation.tool, materialOf(setup), false)),
  };
}

/** Roughing leaves enough for the trial and the final pass. */
function leavingRoom(operation: Operation, allowance: number): Operation {
  if (!ROUGHING.includes(operation.type) || operation.leave === 0) return operation;
  return { ...operation, leave: Math.max(operation.leave, 2 * allowance) };
}

function leastLeave(operations: readonly Operation[]): number | undefined {
  const leaves = operations.map(({ leave }) => leave).filter((leave) => leave > 0);
  return leaves.length > 0 ? Math.min(...leaves) : undefined;
}
