import { parse } from 'node:path';
import { z } from 'zod';
import type { Vec3 } from '../../geometry/vector.ts';
import type { Finding } from '../../inspection/finding.ts';
import type { ProbeCalibration } from '../../inspection/probing/calibration.ts';
import type { MeasurementPlan } from '../../inspection/probing/measurement-plan.ts';
import type { Touch } from '../../inspection/probing/probe-line.ts';
import type { ToolErrors } from '../../inspection/probing/tool-errors.ts';
import type { Report } from '../../inspection/report.ts';
import type { Round } from '../../inspection/rounds.ts';
import type { LineRange } from '../checkpoint.ts';
import { count, fileName, lineRanges, point } from '../stored-fields.ts';

const CUTTING = ['cut', 'trial', 'finish'] as const;
/** A `reseat` only takes up the cutter, so that the probe is put in afresh after it. */
const MEASURING = ['calibrate', 'find-stock', 'measure', 'reseat'] as const;

export type CuttingKind = (typeof CUTTING)[number];
export type MeasuringKind = (typeof MEASURING)[number];

/** One of a corrected job's programs. Each has one tool. */
export interface LoopProgram {
  /** Its file in the job folder. */
  name: string;
  kind: CuttingKind | MeasuringKind;
  /** The stage of the job that it belongs to, from 0. */
  stage: number;
  tool: number;
  /** Marks what a measuring program prints. */
  ticket?: number;
  /** What the operator left out of it. */
  skipped?: LineRange[];
}

/** All that a corrected job has done and found out. Plain data, which the journal keeps. Lengths are in mm. */
export interface Loop {
  /** In running order. All but the last have been run. */
  programs: LoopProgram[];
  /** By tool number: what its programs allow for. */
  errors: Record<number, ToolErrors>;
  /** How far the stock was found off its mark. */
  stockShift: Vec3;
  calibration?: ProbeCalibration;
  /** The standard deviation of the probe's length from change to change, once that has been seen. */
  changeScatter?: number;
  /** Those of a measuring program that is being run again: each run in turn. */
  earlierTouches?: Touch[];
  rounds: Round[];
  findings: Finding[];
  /** Set once a rest pass has been offered. */
  wantsRest?: boolean;
}

/** What the operator is asked to measure. */
export interface WantedSizes {
  plan: MeasurementPlan;
  /** The path of a CSV file that lists them, to be filled in. */
  sheet: string;
}

export const NEW_LOOP: Loop = { programs: [], errors: {}, stockShift: [0, 0, 0], rounds: [], findings: [] };

export function currentProgram({ programs }: Loop): LoopProgram {
  return programs[programs.length - 1];
}

export function measures({ kind }: LoopProgram): boolean {
  return MEASURING.some((each) => each === kind);
}

export function isMeasuring(loop: Loop | undefined): boolean {
  return loop !== undefined && measures(currentProgram(loop));
}

/** The file that lists the sizes to be measured by hand after a program. */
export function sheetNameOf(program: string): string {
  return `${parse(program).name}.csv`;
}

/** The part of a report that was measured, and not simulated. */
export function measuredIn({
  rounds,
  programs,
  stockShift,
  calibration,
}: Loop): Pick<Report, 'rounds' | 'measured'> {
  const hasSought = programs.slice(0, -1).some(({ kind }) => kind === 'find-stock');
  return { rounds, measured: { stockShift: hasSought ? stockShift : undefined, calibration } };
}

export function withLoopFindings(loop: Loop, findings: readonly Finding[]): Loop {
  const isNew = ({ message }: Finding): boolean => !loop.findings.some((known) => known.message === message);
  return { ...loop, findings: [...loop.findings, ...findings.filter(isNew)] };
}

/** The job goes no further, for this reason. */
export function stopped(loop: Loop, message: string): Loop {
  return withLoopFindings(loop, [{ kind: 'correction-stopped', severity: 'error', message }]);
}

export function hasStopped({ findings }: Pick<Loop, 'findings'>): boolean {
  return findings.some(({ kind }) => kind === 'correction-stopped');
}

const told = <Told>(): z.ZodType<Told> =>
  z.custom<Told>((value) => typeof value === 'object' && value !== null);

/** What moves the machine is checked in full, and what is only told is taken as it is. */
export const loopSchema: z.ZodType<Loop> = z.object({
  programs: z
    .array(
      z.object({
        name: fileName,
        kind: z.enum([...CUTTING, ...MEASURING]),
        stage: count,
        tool: count,
        ticket: count.optional(),
        skipped: lineRanges.optional(),
      }),
    )
    .min(1),
  errors: z.record(
    z.string(),
    z.object({ radius: z.number(), length: z.number(), x: z.number(), y: z.number() }),
  ),
  stockShift: point,
  calibration: z.object({ radiusError: z.number(), offset: point, uncertainty: z.number() }).optional(),
  changeScatter: z.number().min(0).optional(),
  earlierTouches: z.array(z.object({ point: count, centre: point })).optional(),
  rounds: z.array(told<Round>()),
  findings: z.array(told<Finding>()),
  wantsRest: z.boolean().optional(),
});
