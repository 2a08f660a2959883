import type { WaterlineOperation } from '../../../setup/operation.ts';
import type { OperationContext } from '../../operation-context.ts';
import { flatLevels } from '../../rough/levels.ts';
import { bandEdges, type Extent } from '../bands.ts';
import { heightsToCut } from '../level-passes.ts';
import { type Face, LevelSpacing } from './level-spacing.ts';

/** In longest steps, about. Each band costs half a level more, on average. */
const BAND_HEIGHT = 32;

/** What decides a waterline's levels. */
export interface WaterlinePlan extends Pick<WaterlineOperation, 'tool' | 'leave' | 'spacing' | 'slope'> {
  /** The most that the tool's side may take at once, mm. */
  deepest: number;
  /** Those that the levels must hold the cusp on. */
  faces: Face[];
  /** Heights that get a level of their own. */
  flats: number[];
  /** Of the levels. There is none at `high`, or it is that of the band above. */
  heights: Extent;
  /** Of the whole operation. */
  top: number;
  bottom: number;
}

export function waterlinePlan(
  wanted: Pick<WaterlinePlan, 'tool' | 'leave' | 'spacing' | 'slope' | 'deepest' | 'faces'>,
  context: OperationContext,
): WaterlinePlan {
  const { leave } = wanted;
  const { top, bottom } = heightsToCut(context, leave);
  const flats = flatLevels(context, leave);
  return { ...wanted, flats, heights: { low: bottom, high: top }, top, bottom };
}

/** From the top down. Each ends with a pass along upright walls, so it is a whole number of the steps on those. */
export function waterlineBands(plan: WaterlinePlan): WaterlinePlan[] {
  const { top, bottom } = plan;
  if (top <= bottom) return [];
  const { longest, onWalls } = new LevelSpacing(plan);
  const stepsOnWalls = Math.floor(onWalls / longest);
  const edges = bandEdges(top, bottom, Math.ceil(BAND_HEIGHT / stepsOnWalls) * stepsOnWalls * longest);
  return edges.slice(1).map((low, band) => ({
    ...plan,
    heights: { low, high: edges[band] },
    faces: plan.faces.filter((face) => face.low < edges[band] && face.high > low - longest),
  }));
}
