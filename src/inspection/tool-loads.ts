import { moveLength, type Stroke } from '../gcode/arc.ts';
import { feedOf } from '../gcode/cycle-timer.ts';
import type { Move } from '../gcode/move.ts';
import type { Machine } from '../setup/machine.ts';
import { cuttingPower, feedPerTooth, MATERIALS, type Material } from '../setup/materials.ts';
import { type Contact, ContactMeter } from '../stock/contact-meter.ts';
import { smallestDiameter } from '../stock/resolution.ts';
import { type Finding, type ProgramPlace, rounded, roundedPoint } from './finding.ts';
import type { SourcePlace } from './move-lines.ts';
import type { ToolFigures } from './report.ts';
import { ToolRack } from './tool-rack.ts';
import type { Work } from './work.ts';

const POINTS_ACROSS_TOOL = 24;

interface TimedMove extends Stroke {
  move: Move;
  /** Of its motion, without any dwell. */
  seconds: number;
}

interface Peak {
  value: number;
  move: Move;
  contact: Contact;
}

interface ToolLoad {
  seconds: number;
  cuttingSeconds: number;
  volume: number;
  removalRate?: Peak;
  engagement?: Peak;
  power?: Peak;
}

/** mm between the points of a contact meter for this work. It is never finer than the stock's own `resolution`. */
export function contactPitch({ setup }: Work, resolution: number): number {
  const diameter = smallestDiameter(setup.tools);
  return diameter === Infinity ? resolution : Math.max(diameter / POINTS_ACROSS_TOOL, resolution);
}

/** Adds up each tool's time and, where there is a stock, what it cuts and how hard. */
export class ToolLoads {
  private readonly machine: Machine;
  private readonly placeOf: (place: SourcePlace) => ProgramPlace;
  private readonly loads = new Map<number, ToolLoad>();
  private readonly rack: ToolRack;
  private readonly material?: Material;
  private readonly meter?: ContactMeter<TimedMove>;
  private latest?: ToolLoad;

  constructor(
    machine: Machine,
    placeOf: (place: SourcePlace) => ProgramPlace,
    cut?: { work: Work; resolution: number },
  ) {
    const setup = cut?.work.setup;
    this.machine = machine;
    this.placeOf = placeOf;
    this.rack = new ToolRack(setup?.tools ?? []);
    this.material = setup?.material && MATERIALS[setup.material];
    this.meter =
      cut &&
      new ContactMeter(cut.work, contactPitch(cut.work, cut.resolution), (timed, contact) =>
        this.record(timed, contact),
      );
  }

  /** Takes the moves in their order, each with its time. */
  add(move: Move, seconds: number): void {
    this.latest = this.loadOf(move);
    this.latest.seconds += seconds;
    const cutter = this.meter && this.rack.cutter(move.tool);
    if (!cutter) return;
    const { from, to, turn } = move;
    const timed = { from, to, turn, move, seconds: seconds - move.dwellSeconds };
    this.meter?.add(cutter, timed, feedOf(move, this.machine));
  }

  /** In the order of first use. The last tool also waits out `finalSeconds`. */
  figures(finalSeconds: number): ToolFigures[] {
    this.meter?.flush();
    return [...this.loads].map(([number, load]) => {
      const seconds = rounded(load.seconds + (load === this.latest ? finalSeconds : 0));
      if (!this.meter || !this.rack.cutter(number)) return { number, seconds };
      const { cuttingSeconds, volume, removalRate, engagement, power } = load;
      const side = engagement?.contact.engagement;
      return {
        number,
        seconds,
        cuttingSeconds: rounded(cuttingSeconds),
        removedVolume: rounded(volume),
        peakRemovalRate: removalRate && {
          rate: rounded(removalRate.value),
          ...this.placeOf(removalRate.move),
        },
        peakEngagement: side && {
          angle: rounded(side.angle),
          width: rounded(side.width),
          depth: rounded(side.depth),
          ...this.placeOf(engagement.move),
        },
        peakPower: power && { kilowatts: rounded(power.value), ...this.placeOf(power.move) },
      };
    });
  }

  /** One for each tool that asks more of the spindle than it has. */
  findings(): Finding[] {
    this.meter?.flush();
    const available = this.machine.spindle.power ?? Infinity;
    return [...this.loads].flatMap(([number, { power }]): Finding[] => {
      if (!power || power.value <= available) return [];
      const need = `tool ${number} needs an estimated ${power.value.toPrecision(3)} kW`;
      const message = `${need}, and the spindle has ${available} kW: lower the feed, or cut less deep or wide`;
      const at = roundedPoint(power.move.to);
      const amount = rounded(power.value);
      return [
        { kind: 'spindle-power', severity: 'warning', ...this.placeOf(power.move), at, amount, message },
      ];
    });
  }

  private loadOf({ tool }: Move): ToolLoad {
    // Until a program names a tool, the rack has the setup's first in the spindle.
    const number = this.rack.tool(tool)?.number ?? tool;
    let load = this.loads.get(number);
    if (!load) {
      load = { seconds: 0, cuttingSeconds: 0, volume: 0 };
      this.loads.set(number, load);
    }
    return load;
  }

  private record({ move, seconds }: TimedMove, contact: Contact): void {
    const load = this.loadOf(move);
    load.volume += contact.volume;
    // A rapid through the stock is a finding of its own, and its load would hide the real ones.
    if (move.rapid || contact.cuttingLength === 0) return;
    load.cuttingSeconds += (seconds * contact.cuttingLength) / moveLength(move);
    if (contact.volume === 0) return;
    const higher = (peak: Peak | undefined, value = 0): Peak | undefined =>
      value > (peak?.value ?? 0) ? { value, move, contact } : peak;
    load.removalRate = higher(load.removalRate, contact.removalRate);
    load.engagement = higher(load.engagement, contact.engagement?.angle);
    load.power = higher(load.power, this.powerOf(move, contact));
  }

  private powerOf(move: Move, { removalRate }: Contact): number | undefined {
    const tool = this.rack.tool(move.tool);
    if (!this.material || !tool) return undefined;
    return cuttingPower(this.material, removalRate, feedPerTooth(tool, feedOf(move, this.machine), move.rpm));
  }
}
