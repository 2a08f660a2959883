import { Cutter } from '../../cutter/cutter.ts';
import { type Feature, partsOf } from '../../features/feature.ts';
import { InputError } from '../../files/input-error.ts';
import { Region } from '../../geometry/region.ts';
import type { Vec2, Vec3 } from '../../geometry/vector.ts';
import type { DesignFeatures } from '../../inspection/design-features.ts';
import type { Work } from '../../inspection/work.ts';
import type { Operation } from '../../setup/operation.ts';
import type { Body } from '../keep-out/body.ts';
import { featureZone, type Zone } from './feature-zone.ts';
import { listedFeatures } from './listed-features.ts';

/** mm. A height that is out of range by less is in it. */
const ROUNDING = 1e-4;

/** Where one operation may cut, in work coordinates: its boundary, heights and features together. */
export class Limits {
  /** Where the tool's axis may be, at one height or another. Absent if that is anywhere. */
  readonly area?: Region;
  /** The lowest and the highest that the tip cuts at. They may be infinite. */
  readonly low: number;
  readonly high: number;
  /** The features that the operation is limited to, with those that they are made of. Absent if it is not. */
  readonly features?: Feature[];
  /** The stated boundary alone. */
  readonly boundary?: Region;
  /** The stated heights alone. */
  readonly heights: readonly [low: number, high: number];
  private readonly zones?: Zone[];

  constructor(operation: Operation, work: Work, part: Body, recognised: () => DesignFeatures) {
    const [shiftX, shiftY, shiftZ] = work.modelShift ?? [0, 0, 0];
    const [low, high] = operation.heights ?? [-Infinity, Infinity];
    this.heights = [low + shiftZ, high + shiftZ];
    if (operation.boundary) {
      const corners = operation.boundary.map(([x, y]): Vec2 => [x + shiftX, y + shiftY]);
      this.boundary = Region.inside([corners]).with(Region.inside([corners.toReversed()]));
      this.zones = [{ area: this.boundary, low: -Infinity }];
    }
    if (operation.features) {
      const { features, segmentation } = recognised();
      const hasNumbers = operation.features.some((name) => typeof name === 'number');
      const listed = hasNumbers ? listedFeatures(work, recognised()) : [];
      const chosen = operation.features.flatMap((name) =>
        typeof name === 'string'
          ? features.filter(({ type }) => type === name)
          : numbered(listed, name, work, operation),
      );
      const cutter = Cutter.of(operation.tool);
      this.features = [...new Set(chosen.flatMap(withParts))];
      this.zones = chosen
        .map((feature) => featureZone(feature, segmentation, part, cutter, operation.leave))
        .map(({ area, low }) => ({ area: this.boundary?.within(area) ?? area, low }));
    }
    this.area = this.zones && unionOf(this.zones);
    this.low = Math.max(this.heights[0], Math.min(...(this.zones?.map((zone) => zone.low) ?? [-Infinity])));
    this.high = this.heights[1];
  }

  /** Where the axis may be with the tip at `z`. Absent if that is anywhere. */
  areaAt(z: number): Region | undefined {
    if (!this.spans(z)) return Region.EMPTY;
    return this.zones && unionOf(this.zones.filter(({ low }) => z >= low - ROUNDING));
  }

  /** Whether the tip may cut at a point. */
  contains(tip: Vec3): boolean {
    if (!this.spans(tip[2])) return false;
    return this.zones?.some(({ area, low }) => tip[2] >= low - ROUNDING && area.contains(tip)) ?? true;
  }

  private spans(z: number): boolean {
    return z >= this.low - ROUNDING && z <= this.high + ROUNDING;
  }
}

function numbered(features: Feature[], id: number, { setup }: Work, { line }: Operation): Feature {
  if (features[id]) return features[id];
  const known = features.length > 0 ? `its features are numbered 0 to ${features.length - 1}` : 'it has none';
  throw new InputError(`the part has no feature ${id}; ${known}`, { file: setup.file, line });
}

function withParts(feature: Feature): Feature[] {
  return [feature, ...partsOf(feature).flatMap(withParts)];
}

function unionOf(zones: Zone[]): Region {
  return zones.reduce((union, { area }) => union.with(area), Region.EMPTY);
}
