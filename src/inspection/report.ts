import type { Box } from '../geometry/box.ts';
import type { Vec3 } from '../geometry/vector.ts';
import type { Engagement } from '../stock/chips.ts';
import type { FeatureComparison } from './feature-comparison.ts';
import type { Finding, ProgramPlace } from './finding.ts';
import type { ProbeCalibration } from './probing/calibration.ts';
import type { Round } from './rounds.ts';

/** What `post`, `verify` and `run` found. In mm and seconds, whatever the input's units. */
export interface Report {
  version: 1;
  /** False exactly when a finding is an error. */
  ok: boolean;
  program: {
    lines: number;
    cutLength: number;
    rapidLength: number;
    /** Of the tip in the moves at feed. Absent if there are none. */
    cutBounds?: Box;
    /** With acceleration, cornering and dwells, but without tool changes. */
    seconds: number;
  };
  /** In the order of first use. */
  tools: ToolFigures[];
  /** Absent without a setup. */
  stock?: {
    resolution: number;
    volume: number;
    removedVolume: number;
    /** Given if the resolution was `auto`: whether the volume settled before memory ran short. */
    converged?: boolean;
  };
  /** Absent without a design. */
  deviation?: DeviationFigures;
  /** The design's features as they are cut. Absent without a design, or with one that is too large for this. */
  features?: FeatureComparison[];
  /** Errors first. */
  findings: Finding[];
  /** Of correction. These and `measured` come from the real part, and all figures above from the model. */
  rounds: Round[];
  /** In a job with `correction:`: what was found before the first cut. */
  measured?: { stockShift?: Vec3; calibration?: ProbeCalibration };
}

/** All but the time needs a setup that lists the tool. A peak is absent if there is no such cut. */
export interface ToolFigures {
  /** 0 if neither the program nor a setup names one. */
  number: number;
  seconds: number;
  /** At feed, in material. */
  cuttingSeconds?: number;
  /** mm³. */
  removedVolume?: number;
  /** mm³/s. */
  peakRemovalRate?: { rate: number } & ProgramPlace;
  /** Of the move with the greatest angle. */
  peakEngagement?: Engagement & ProgramPlace;
  /** An estimate, which needs the setup's material. */
  peakPower?: { kilowatts: number } & ProgramPlace;
}

export interface DeviationFigures {
  /** The deepest cut into the design. */
  maxGouge: number;
  /** The thickest material left where the setup's tools can reach. */
  maxExcess: number;
  /** mm² of the design that still has material over it, and that they cannot reach. */
  unreachableArea: number;
}

/** The report with further findings, and its verdict brought up to date. */
export function withFindings(report: Report, further: readonly Finding[]): Report {
  const all = [...report.findings, ...further];
  const errors = all.filter(({ severity }) => severity === 'error');
  const warnings = all.filter(({ severity }) => severity === 'warning');
  return { ...report, ok: errors.length === 0, findings: [...errors, ...warnings] };
}
