import { distance, type Vec3 } from '../../../geometry/vector.ts';
import type { Terrain } from '../../keep-out/terrain.ts';
import { traceSurface } from '../../surface-trace.ts';
import { AT_EDGE } from '../bands.ts';
import { concaveNarrowing } from '../concavity.ts';
import { type PackedRuns, packed } from '../packed-runs.ts';
import type { Run } from '../run.ts';
import { isWithin, slopeOf } from '../slope.ts';
import type { Area } from '../tip-nodes.ts';
import { TipSurface, UP } from '../tip-surface.ts';
import { RasterFrame, share, WALL_NORMAL } from './raster-frame.ts';
import type { RasterLayout } from './raster-layout.ts';
import { adaptiveStepover } from './stepover.ts';

/** A step is taken again, shorter, if the pass that it leads to asks for less than this part of it. */
const STEP_SLACK = 0.97;
/** In cutter radii: how often along a pass the curvature across it is felt. */
const FEELER_SPACING = 0.5;

interface Pass {
  across: number;
  runs: Run[];
  /** What its steepest point allows. */
  stepover: number;
}

export function rasterBand(terrain: Terrain, band: RasterLayout): PackedRuns[] {
  return Array.from(new RasterPasses(band, new TipSurface(band, terrain)).all(), packed);
}

export class RasterPasses {
  private readonly layout: RasterLayout;
  private readonly surface: TipSurface;
  private readonly area?: Area;
  private readonly frame: RasterFrame;

  constructor(layout: RasterLayout, surface: TipSurface, area?: Area) {
    this.layout = layout;
    this.surface = surface;
    this.area = area;
    this.frame = new RasterFrame(layout.angle);
  }

  /** The runs of each pass in turn. */
  *all(): Generator<Run[]> {
    const { along, across, followsOn } = this.layout;
    if (along.low > along.high || across.low > across.high) return;
    let pass = this.trace(across.low);
    if (!followsOn) yield pass.runs;
    while (pass.across < across.high) {
      const wanted = pass.across + Math.min(pass.stepover, this.stepoverInHollows(pass));
      let next = this.trace(wanted > across.high - AT_EDGE ? across.high : wanted);
      while (next.stepover < STEP_SLACK * (next.across - pass.across)) {
        next = this.trace(pass.across + next.stepover);
      }
      pass = next;
      yield pass.runs;
    }
  }

  private trace(across: number): Pass {
    const { frame, surface } = this;
    const { along, widestStep } = this.layout;
    let stepover = widestStep;
    let lastNormal = UP;
    const heightAt = (x: number, y: number): number => {
      const tip = this.tipAt(x, y);
      const normal = tip > surface.floor && surface.touchedNormal();
      if (normal && Math.abs(normal[2]) > WALL_NORMAL && distance(normal, lastNormal) > 0) {
        // On an edge the facet may be the steep one beyond it, which is not this operation's.
        if (isWithin(slopeOf(normal), this.layout.slope))
          stepover = Math.min(stepover, this.stepoverOn(normal));
        lastNormal = normal;
      }
      return tip;
    };
    const [from, to] = [frame.point(along.low, across), frame.point(along.high, across)];
    const runs = traceSurface(heightAt, surface.cutter, from, to, surface.tolerance);
    return { across, runs, stepover };
  }

  /** The tip's height, or -Infinity where there is nothing for this raster to cut. */
  private tipAt(x: number, y: number): number {
    const { surface, area } = this;
    const { slope, ceiling } = this.layout;
    if (area && !area.contains(x, y)) return -Infinity;
    const tip = surface.heightAt(x, y, -Infinity);
    if (!surface.touchedNormal() || Math.max(tip, surface.floor) > ceiling) return -Infinity;
    const normal = (slope[0] > 0 || slope[1] < 90) && surface.tipNormal();
    return normal && !isWithin(slopeOf(normal), slope) ? -Infinity : Math.max(tip, surface.floor);
  }

  /** What the surface allows where it curves up across the step that follows a pass. */
  private stepoverInHollows({ across, stepover }: Pass): number {
    const { frame, surface, area } = this;
    const { spacing, slope, along } = this.layout;
    if (!('cusp' in spacing)) return Infinity;
    let least = Infinity;
    for (let at = along.low; at < along.high; at += FEELER_SPACING * surface.cutter.radius) {
      const [x, y] = frame.point(at, across);
      if (area && !area.contains(x, y)) continue;
      const here = surface.restAt(x, y);
      const facet = surface.touchedNormal();
      if (!facet || !isWithin(slopeOf(here.normal), slope)) continue;
      const onPlane = Math.max(this.stepoverOn(facet), stepover);
      const next: Vec3 = [...frame.point(at, across + onPlane), 0];
      least = Math.min(least, onPlane * concaveNarrowing(surface, here, next, spacing.cusp).narrowing);
    }
    return least;
  }

  private stepoverOn(normal: Vec3): number {
    const { spacing } = this.layout;
    if ('stepover' in spacing) return spacing.stepover;
    const { along, across } = this.frame;
    return adaptiveStepover(this.surface.cutter, spacing.cusp, [share(normal, along), share(normal, across)]);
  }
}
