import type { Tool } from '../../cutter/tool.ts';
import { medianOf } from '../../geometry/averages.ts';
import { millimetres } from '../finding.ts';
import { signed } from '../report-words.ts';
import type { CutFeature } from './cut-features.ts';
import {
  COVERAGE,
  type Estimate,
  estimate,
  estimateOf,
  type Row,
  robustFit,
  type Solution,
  uncertaintyWithoutAny,
} from './robust-fit.ts';
import { LOOSE, sureErrors } from './sure-errors.ts';
import {
  ERROR_NAMES,
  ERROR_WORDS,
  type ErrorName,
  effectsOn,
  NO_ERRORS,
  type ToolErrors,
  USUAL_LIMIT,
} from './tool-errors.ts';

/** An error with less effect than this on every face of the tool does not matter. */
const LEAST_EFFECT = 0.01;
/** An error is known if its doubt moves no face by more than this, mm, or by more than six times a row's noise. */
const KNOWN_WITHIN = 0.02;
const KNOWN_NOISES = 2 * COVERAGE;

/** Plain data. */
export interface ErrorFit {
  /** `unexplained` comes first, then `beyond-limit`, then `inseparable`. */
  verdict: 'fitted' | 'inseparable' | 'beyond-limit' | 'unexplained';
  /** Fit to show, after the tool's name. */
  message: string;
  /** Those that are known. */
  errors: Partial<Record<ErrorName, Estimate>>;
  /** Those that matter, but are not known. The rest have no effect on this tool's faces. */
  inseparable: ErrorName[];
  /** The errors that it is safe to allow for. All zero if unexplained or beyond the limit. */
  correction: ToolErrors;
  /** Indices among the touches or readings that were given: one at most. */
  rejected: number[];
  /** The root mean square of what the errors leave unexplained, mm. */
  scatter: number;
  solution: Solution<ErrorName>;
}

export interface FitRules {
  /** The standard deviation of one touch or reading, mm. */
  noise?: number;
  /** mm, for each error. */
  limit?: number;
  /** Errors that the model already allows for. They count towards the limit. */
  allowedFor?: Partial<ToolErrors>;
}

export interface ErrorRow extends Row<ErrorName> {
  /** The value that it would have if the tool had cut nothing. */
  uncut?: number;
}

export interface Evidence {
  /** What the rows are, for messages. */
  noun: 'touches' | 'measurements';
  rows: ErrorRow[];
  tool: Tool;
  features: readonly CutFeature[];
  /** The errors to look for. */
  names: readonly ErrorName[];
  /** mm of uncertainty that all rows share. */
  bias?: number;
  /** mm more of that in Z. */
  heightDoubt?: number;
}

export function fitErrors(evidence: Evidence, rules: FitRules): ErrorFit {
  const { noun, rows, tool, features, bias = 0, heightDoubt = 0 } = evidence;
  const onFaces = features.flatMap(({ faces }) =>
    faces.flatMap(({ normals }) => normals.map((normal) => effectsOn(tool, normal))),
  );
  const greatestEffect = (name: ErrorName): number =>
    onFaces.reduce((most, effects) => Math.max(most, Math.abs(effects[name])), 0);
  const names = evidence.names.filter((name) => greatestEffect(name) > LEAST_EFFECT);
  const { solution, rejected, explained, scatter } = robustFit(rows, names);
  const kept = rows.filter((_, index) => !rejected.includes(index));

  // A touch can be wild, so no error may rest on one alone. What is typed in has been looked at.
  const doubt =
    noun === 'touches'
      ? uncertaintyWithoutAny(kept, names)
      : (name: ErrorName): number => estimateOf(solution, name).uncertainty;
  const noise = Math.max(rules.noise ?? 0, medianOf(kept.map((row) => row.noise)) ?? 0);
  const within = Math.max(KNOWN_WITHIN, KNOWN_NOISES * noise);
  const inseparable = names.filter((name) => doubt(name) * greatestEffect(name) > within);
  const errors: ErrorFit['errors'] = {};
  for (const name of names.filter((each) => !inseparable.includes(each))) {
    const { value, uncertainty } = estimateOf(solution, name);
    errors[name] = { value, uncertainty: Math.hypot(uncertainty, bias, name === 'length' ? heightDoubt : 0) };
  }
  const known = sureErrors({ rows: kept, solution, errors, onFaces }, rules.limit ?? USUAL_LIMIT);
  const fit = { errors, inseparable, correction: { ...NO_ERRORS }, rejected, scatter, solution };

  const broken = explained ? whyUncut(kept, solution, noun) : undefined;
  if (!explained || broken) {
    const left = `no wrong size or offset explains the ${noun}, which are left ${millimetres(scatter)} apart`;
    const message = `${broken ?? left}: the tool may be broken, or the part may have moved`;
    return { ...fit, errors: {}, verdict: 'unexplained', message };
  }
  const beyond = whyBeyondLimit(errors, kept, rules);
  if (beyond) return { ...fit, verdict: 'beyond-limit', message: beyond };
  if (rows.length === 0) {
    return { ...fit, verdict: 'inseparable', message: `there are no ${noun} to tell its errors from` };
  }
  if (inseparable.length === 0)
    return { ...fit, correction: known, verdict: 'fitted', message: listed(errors) };

  const isSafe = Object.keys(errors).length > 0 && kept.every((row) => isNoWorse(row, known));
  const words = inseparable.map((name) => ERROR_WORDS[name]);
  const which = words.length > 1 ? `tell apart its ${withAnd(words)}` : `show its ${words[0]}`;
  const rest = isSafe ? `these can be corrected: ${listed(errors)}` : 'nothing can be corrected safely';
  const message = `the ${noun} do not ${which}; ${rest}`;
  return { ...fit, correction: isSafe ? known : fit.correction, verdict: 'inseparable', message };
}

/** Its uncertainty, if that is large. */
function looseness(error: Estimate | undefined): number {
  return error && error.uncertainty > LOOSE ? error.uncertainty : 0;
}

/** A tool that has left a face where it was may be too small by any amount, or gone. */
function whyUncut(rows: ErrorRow[], solution: Solution<ErrorName>, noun: string): string | undefined {
  const uncut = rows.filter(({ effects, uncut, noise }) => {
    const margin = COVERAGE * noise;
    return uncut !== undefined && uncut > 2 * margin && estimate(solution, effects).value > uncut - margin;
  });
  return uncut.length > 0
    ? `the pass took nothing off at ${uncut.length} of ${rows.length} ${noun}`
    : undefined;
}

function whyBeyondLimit(
  errors: ErrorFit['errors'],
  rows: ErrorRow[],
  { limit = USUAL_LIMIT, allowedFor = {} }: FitRules,
): string | undefined {
  const beyond = ERROR_NAMES.flatMap((name) => {
    const error = errors[name];
    const whole = (error?.value ?? 0) + (allowedFor[name] ?? 0);
    return error && Math.abs(whole) > limit + looseness(error)
      ? [`its ${ERROR_WORDS[name]} is out by ${signed(whole)} mm`]
      : [];
  });
  const ofLimit = `beyond the limit of ${millimetres(limit)}`;
  if (beyond.length > 0) return `${withAnd(beyond)}, ${ofLimit}`;
  // Errors that cannot be told apart may still be too large together.
  const row = rows.find(({ effects, value, noise }) => {
    const most = ERROR_NAMES.reduce((sum, name) => {
      const error = errors[name] ? Math.abs(errors[name].value) + errors[name].uncertainty : limit;
      return sum + error * Math.abs(effects[name] ?? 0);
    }, 0);
    return Math.abs(value) > most + KNOWN_NOISES * noise;
  });
  return row && `a face is out by ${signed(row.value)} mm, which takes an error ${ofLimit}`;
}

/** Two errors may cancel on a face, and then correcting one alone would spoil it. */
function isNoWorse({ effects, value, noise }: ErrorRow, correction: ToolErrors): boolean {
  const change = ERROR_NAMES.reduce((sum, name) => sum + (effects[name] ?? 0) * correction[name], 0);
  return Math.abs(value - change) <= Math.abs(value) + COVERAGE * noise;
}

function listed(errors: ErrorFit['errors']): string {
  return ERROR_NAMES.flatMap((name) => {
    const error = errors[name];
    return error ? [`${ERROR_WORDS[name]} ${signed(error.value)} mm ± ${error.uncertainty.toFixed(3)}`] : [];
  }).join(', ');
}

function withAnd(items: string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items[0];
}
