import type { Witness } from './blame.ts';
import type { Deviation } from './deviation.ts';
import {
  type Finding,
  MAX_FINDINGS,
  millimetres,
  type ProgramPlace,
  rounded,
  roundedPoint,
} from './finding.ts';
import type { LeftoverSpot } from './leftovers.ts';
import type { Patch, Spot } from './patches.ts';

/** Traces the stock's surface back to the program. */
export interface Tracer {
  /** For each, the first move that cut it away. */
  firstThrough(witnesses: Witness[]): ProgramPlace[];
  moveAt(order: number): ProgramPlace;
}

export function deviationFindings(
  deviation: Deviation,
  tracer: Tracer,
  excessSeverity: Finding['severity'],
): Finding[] {
  const culprits = tracer.firstThrough(
    deviation.gouges.slice(0, MAX_FINDINGS).map(({ worst }) => worst.witness),
  );
  const gouges = listed(deviation.gouges, ({ worst }, index) => ({
    kind: 'gouge',
    severity: 'error',
    ...culprits[index],
    ...measured(worst),
    message: `cuts ${millimetres(worst.amount)} into the design`,
  }));
  const excess = listed(deviation.excess, ({ worst, area }) => ({
    kind: 'excess',
    severity: excessSeverity,
    ...tracer.moveAt(worst.maker),
    ...measured(worst),
    message: `up to ${millimetres(worst.amount)} is left on ${squareMillimetres(area)} that a tool can reach`,
  }));
  const largestFirst = deviation.unreachable.toSorted((one, other) => other.area - one.area);
  const unreachable = listed(largestFirst, (patch) => unreachableFinding(patch, tracer));
  return [...gouges, ...excess, ...unreachable, ...oversizeFindings(deviation.oversize, tracer)];
}

function unreachableFinding({ worst, area }: Patch<LeftoverSpot>, tracer: Tracer): Finding {
  return {
    kind: 'unreachable',
    severity: 'warning',
    ...tracer.moveAt(worst.maker),
    at: roundedPoint(worst.at),
    amount: rounded(area),
    message: `no tool of this setup reaches ${squareMillimetres(area)}; up to ${millimetres(worst.amount)} is left`,
  };
}

/** Stock beside the part is no excess, but a wall that was cut and left oversize should not pass in silence. */
function oversizeFindings(patches: Patch<LeftoverSpot>[], tracer: Tracer): Finding[] {
  if (patches.length === 0) return [];
  const [{ worst }] = patches;
  const area = squareMillimetres(patches.reduce((sum, patch) => sum + patch.area, 0));
  const message = `the part's outer walls are left up to ${millimetres(worst.amount)} oversize on ${area}`;
  return [
    { kind: 'oversize', severity: 'warning', ...tracer.moveAt(worst.maker), ...measured(worst), message },
  ];
}

function listed<Sample extends Spot>(
  patches: Patch<Sample>[],
  describe: (patch: Patch<Sample>, index: number) => Finding,
): Finding[] {
  const findings = patches.slice(0, MAX_FINDINGS).map(describe);
  const rest = patches.length - findings.length;
  if (rest === 0) return findings;
  const { kind, severity } = findings[0];
  return [...findings, { kind, severity, message: `and ${rest} more, all lesser` }];
}

function measured({ at, amount }: Spot): Pick<Finding, 'at' | 'amount'> {
  return { at: roundedPoint(at), amount: rounded(amount) };
}

function squareMillimetres(area: number): string {
  return `${area.toFixed(area < 1 ? 2 : 1)} mm²`;
}
