import { meanOf } from '../../geometry/averages.ts';
import { dot, type Vec3 } from '../../geometry/vector.ts';
import { type Finding, millimetres, rounded, roundedPoint } from '../finding.ts';
import { calibrated } from './calibration.ts';
import type { CutFeature } from './cut-features.ts';
import type { ErrorFit, ErrorRow } from './error-fit.ts';
import type { Size } from './feature-sizes.ts';
import {
  isBeyond,
  isWithin,
  type MeasuredDimension,
  type MeasuredFeature,
  type MeasuredState,
  predictedDeviations,
} from './measured-feature.ts';
import { excessAt, normalOf, type Touch } from './probe-line.ts';
import type { ProbePlan, ProbePoint } from './probe-plan.ts';
import { COVERAGE, type Estimate, estimate, estimateOf, residual, solve } from './robust-fit.ts';
import { ERROR_NAMES } from './tool-errors.ts';
import { type TouchRules, touchRows } from './touch-fit.ts';

/** A size is given if the touches settle it to within this many times the uncertainty of one. */
const SETTLED = 3;

/** mm of material over the design at a touch; negative where too much is gone. */
export interface TouchDeviation {
  /** Its index in the plan. */
  point: number;
  at: Vec3;
  /** By this touch alone. */
  measured: number;
  /** With the other touches on its face, which take out some of the noise. */
  deviation: number;
  uncertainty: number;
  rejected: boolean;
}

export interface TouchResults {
  /** One for each touch. */
  deviations: TouchDeviation[];
  /** Of the kind `scrap`: for each face that is surely cut deeper than the tolerance, its worst place. Worst first. */
  scrap: Finding[];
  features: MeasuredFeature[];
}

interface Sample extends TouchDeviation {
  planned: ProbePoint;
  row: ErrorRow;
  /** mm of its uncertainty that further touches would not lessen. */
  bias: number;
}

/** What the touches say of the part. `rules` are those of the fit; `tolerance`, mm, is that of each face. */
export function judgeTouches(
  plan: ProbePlan,
  touches: readonly Touch[],
  fit: ErrorFit,
  rules: TouchRules & { tolerance: number },
): TouchResults {
  const { tolerance, calibration, heightDoubt = 0 } = rules;
  const alone = touchRows(plan, touches, rules, fit).map((row, index): Sample => {
    const { point, centre } = touches[index];
    const planned = plan.points[point];
    const measured = planned.modelled + excessAt(planned, calibrated(planned, centre, calibration));
    const bias = Math.hypot(calibration?.uncertainty ?? 0, heightDoubt * normalOf(planned)[2]);
    const uncertainty = Math.hypot(COVERAGE * row.noise, bias);
    const rejected = fit.rejected.includes(index);
    return {
      point,
      at: planned.at,
      measured,
      deviation: measured,
      uncertainty,
      rejected,
      planned,
      row,
      bias,
    };
  });
  const samples = fit.verdict === 'unexplained' ? alone : alone.map((each) => pooled(each, alone, fit));
  const features = plan.features.map((cut): MeasuredFeature => {
    const own = samples.filter(({ planned }) => cut.faces.some(({ region }) => region === planned.region));
    const kept = own.filter(({ rejected }) => !rejected);
    const { feature, type, position } = cut;
    const dimensions = [...cut.sizes.flatMap((size) => measureSize(size, kept)), ...worstSurface(kept)];
    return { feature, type, position, state: stateOf(cut, own, plan, fit, tolerance), dimensions };
  });
  const deviations = samples.map(({ planned: _planned, row: _row, bias: _bias, ...deviation }) => deviation);
  return { deviations, scrap: scrapAmong(samples, tolerance), features };
}

/** A face's level comes from its own touches alone. The fit only says how it tilts or swells between them. */
function pooled(sample: Sample, all: Sample[], { solution }: ErrorFit): Sample {
  if (sample.rejected) return sample;
  const face = all.filter(({ planned, rejected }) => !rejected && planned.region === sample.planned.region);
  const level = meanOf(face.map(({ row }) => residual(row, solution)));
  const levelNoise = Math.hypot(...face.map(({ row }) => row.noise)) / face.length;
  const unlike = ERROR_NAMES.map((name) => [
    name,
    (sample.row.effects[name] ?? 0) - meanOf(face.map(({ row }) => row.effects[name] ?? 0)),
  ]);
  const shape = estimate(solution, Object.fromEntries(unlike)).uncertainty;
  return {
    ...sample,
    deviation: sample.measured - residual(sample.row, solution) + level,
    uncertainty: Math.hypot(COVERAGE * levelNoise, shape, sample.bias, sample.planned.roughness / 2),
  };
}

function stateOf(
  cut: CutFeature,
  own: Sample[],
  plan: ProbePlan,
  fit: ErrorFit,
  tolerance: number,
): MeasuredState {
  if (own.length === 0) return 'not-measured';
  const kept = own.filter(({ rejected }) => !rejected);
  const levels = kept.map(({ deviation, uncertainty }): Estimate => ({ value: deviation, uncertainty }));
  if (levels.some((level) => isBeyond(level, tolerance))) return 'out-of-tolerance';
  const isVouchedFor = ({ planned }: Sample): boolean =>
    kept.some((each) => each.planned.region === planned.region);
  const isSure =
    fit.verdict !== 'unexplained' &&
    own.every(isVouchedFor) &&
    kept.every(({ measured }) => Math.abs(measured) <= tolerance) &&
    [...levels, ...predictedDeviations(cut, plan.tool, fit)].every((level) => isWithin(level, tolerance));
  return isSure ? 'in-tolerance' : 'undecided';
}

/** From its own touches alone: the material on its faces, and for two sides or a circle also their shift. */
function measureSize(size: Size, samples: Sample[]): MeasuredDimension[] {
  const { name, nominal, growth, regions, direction } = size;
  const own = samples.filter(({ planned }) => regions.includes(planned.region));
  const bias = Math.max(0, ...own.map((sample) => sample.bias));
  const rows = own.map(({ planned, measured, row }) => {
    const normal = normalOf(planned);
    const shift = direction ? { x: dot(normal, direction) } : { x: normal[0], y: normal[1] };
    // The row has the fall of a shifted circle in it.
    const value = direction ? measured : planned.modelled + row.value;
    return { effects: { material: 1, ...shift }, value, noise: row.noise };
  });
  const solution = solve<string>(rows, name === 'depth' ? ['material'] : ['material', 'x', 'y']);
  const [material, x, y] = ['material', 'x', 'y'].map((each) => estimateOf(solution, each));
  const most = SETTLED * COVERAGE * Math.max(0, ...rows.map(({ noise }) => noise));
  if (material.uncertainty > most) return [];
  const uncertainty = Math.abs(growth) * Math.hypot(material.uncertainty, bias);
  const dimension = { name, nominal, measured: nominal + growth * material.value, uncertainty };
  const placeDoubt = Math.hypot(x.uncertainty, y.uncertainty, bias);
  if (direction || placeDoubt > most + bias) return [dimension];
  return [
    dimension,
    { name: 'position', nominal: 0, measured: Math.hypot(x.value, y.value), uncertainty: placeDoubt },
  ];
}

function worstSurface(samples: Sample[]): MeasuredDimension[] {
  const [worst] = samples.toSorted((a, b) => Math.abs(b.deviation) - Math.abs(a.deviation));
  return worst
    ? [{ name: 'surface', nominal: 0, measured: worst.deviation, uncertainty: worst.uncertainty }]
    : [];
}

function scrapAmong(samples: Sample[], tolerance: number): Finding[] {
  // A cut that follows the design's own triangles is not scrap, however coarse they are.
  const depthOf = ({ deviation, planned }: Sample): number => -deviation - Math.max(planned.faceting, 0);
  const gone = samples
    .filter((sample) => !sample.rejected && depthOf(sample) - sample.uncertainty > tolerance)
    .sort((a, b) => depthOf(b) - depthOf(a));
  return gone
    .filter((sample) => gone.find(({ planned }) => planned.region === sample.planned.region) === sample)
    .map((sample) => ({
      kind: 'scrap',
      severity: 'error',
      at: roundedPoint(sample.at),
      amount: rounded(depthOf(sample)),
      message: `measured ${millimetres(depthOf(sample))} below the design: that material is gone`,
    }));
}
