import type { AxisLimits } from '../../src/gcode/axis-limits.ts';
import type { Vec3 } from '../../src/geometry/vector.ts';
import { type Answer, ERROR } from './errors.ts';

/** The numbers of the `$` settings that the simulator acts on. Those of axes are X's; Y and Z follow. */
export const SETTING = {
  stepPulse: 0,
  statusMask: 10,
  junctionDeviation: 11,
  arcTolerance: 12,
  reportInches: 13,
  softLimits: 20,
  hardLimits: 21,
  homing: 22,
  homingSeekFeed: 25,
  homingPullOff: 27,
  maxRpm: 30,
  minRpm: 31,
  stepsPerMm: 100,
  rapidFeed: 110,
  acceleration: 120,
  travel: 130,
} as const;

type Form = 'flag' | 'integer' | 'decimal';
type FactorySetting = [number: number, value: number, form: Form];

function perAxis(first: number, value: number): FactorySetting[] {
  return [0, 1, 2].map((axis) => [first + axis, value, 'decimal']);
}

/** In the order in which `$$` lists them. */
const FACTORY: readonly FactorySetting[] = [
  [SETTING.stepPulse, 10, 'integer'],
  [1, 25, 'integer'],
  [2, 0, 'integer'],
  [3, 0, 'integer'],
  [4, 0, 'flag'],
  [5, 0, 'flag'],
  [6, 0, 'flag'],
  [SETTING.statusMask, 1, 'integer'],
  [SETTING.junctionDeviation, 0.01, 'decimal'],
  [SETTING.arcTolerance, 0.002, 'decimal'],
  [SETTING.reportInches, 0, 'flag'],
  [SETTING.softLimits, 0, 'flag'],
  [SETTING.hardLimits, 0, 'flag'],
  [SETTING.homing, 0, 'flag'],
  [23, 0, 'integer'],
  [24, 25, 'decimal'],
  [SETTING.homingSeekFeed, 500, 'decimal'],
  [26, 250, 'integer'],
  [SETTING.homingPullOff, 1, 'decimal'],
  [SETTING.maxRpm, 1000, 'integer'],
  [SETTING.minRpm, 0, 'integer'],
  [32, 0, 'flag'],
  ...perAxis(SETTING.stepsPerMm, 250),
  ...perAxis(SETTING.rapidFeed, 500),
  ...perAxis(SETTING.acceleration, 10),
  ...perAxis(SETTING.travel, 200),
];

/** GRBL's `$n` settings. */
export class Settings {
  private readonly values = new Map<number, number>();

  constructor(changes: Readonly<Record<number, number>> = {}) {
    this.restore();
    for (const [number, value] of Object.entries(changes)) this.values.set(Number(number), value);
  }

  get axisLimits(): AxisLimits {
    return {
      rapidFeed: this.axes(SETTING.rapidFeed),
      acceleration: this.axes(SETTING.acceleration),
      junctionDeviation: this.get(SETTING.junctionDeviation),
    };
  }

  get(number: number): number {
    return this.values.get(number) as number;
  }

  isOn(number: number): boolean {
    return this.get(number) !== 0;
  }

  axes(first: number): Vec3 {
    return [this.get(first), this.get(first + 1), this.get(first + 2)];
  }

  set(number: number, value: number): Answer {
    const form = FACTORY.find(([known]) => known === number)?.[2];
    if (value < 0) return ERROR.negativeValue;
    if (!form) return ERROR.unknownCommand;
    const stored = { flag: Number(value >= 1), integer: Math.trunc(value), decimal: value }[form];
    if (number === SETTING.stepPulse && stored < 3) return ERROR.pulseTooShort;
    if (number === SETTING.softLimits && stored === 1 && !this.isOn(SETTING.homing))
      return ERROR.softLimitsNeedHoming;
    // The firmware takes a zero here and then divides by it. The simulator refuses it instead.
    if (stored === 0 && needsPositiveValue(number)) return ERROR.negativeValue;
    this.values.set(number, stored);
    if (!this.isOn(SETTING.homing)) this.values.set(SETTING.softLimits, 0);
    return undefined;
  }

  restore(): void {
    for (const [number, value] of FACTORY) this.values.set(number, value);
  }

  list(): string[] {
    return FACTORY.map(
      ([number, , form]) => `$${number}=${this.get(number).toFixed(form === 'decimal' ? 3 : 0)}`,
    );
  }
}

function needsPositiveValue(number: number): boolean {
  const movesAxes = number >= SETTING.stepsPerMm && number < SETTING.travel;
  return movesAxes || number === SETTING.arcTolerance || number === SETTING.homingSeekFeed;
}
