import { type ControlState, ORIGIN, programZero, totalOffset } from '../../gcode/control-state.ts';
import { MM_PER_UNIT } from '../../geometry/units.ts';
import { add, scale } from '../../geometry/vector.ts';
import type { Errand } from './errand.ts';
import { lostTrackFault } from './faults.ts';
import { parseModes, parseOffsets } from './parser-state.ts';
import { REPORTS_PER_FIELD } from './replies.ts';
import { unitsIn } from './report-reader.ts';

/** mm: what the rounding of four figures in a report can add up to, in inches. */
const ROUNDING = 0.006;

/** The answer to `$$`, and how many mm a reported length's unit has. */
export async function readSettings(errand: Errand): Promise<{ settings: string[]; mmPerUnit: number }> {
  const settings = await errand.command('$$');
  const units = unitsIn(settings) ?? unitsIn(await errand.enquire('$13'));
  if (!units) throw lostTrackFault('The controller has not said in which unit it reports ($13).');
  return { settings, mmPerUnit: MM_PER_UNIT[units] };
}

/** The modes, offsets and machine position of a controller at rest. */
export async function readControlState(errand: Errand, mmPerUnit: number): Promise<ControlState> {
  const isFluidNc = errand.channel.firmware.name === 'fluidnc';
  const modes = parseModes(await errand.command('$G'));
  const state: ControlState = {
    ...modes,
    ...parseOffsets(await errand.command('$#'), mmPerUnit),
    // FluidNC gives this one figure in mm whatever its unit of reports.
    feed: modes.feed * (isFluidNc ? 1 : mmPerUnit),
    lengthRegister: 0,
    position: ORIGIN,
  };
  if (isFluidNc && state.toolLength !== 0)
    state.toolLength = await toolLengthInForce(errand, state, mmPerUnit);
  const report = await errand.report();
  const offset = report.frame === 'work' ? programZero(state) : ORIGIN;
  state.position = add(scale(report.position, mmPerUnit), offset);
  return state;
}

/** FluidNC 4 goes on listing a tool length that a reset has cleared. The offset in its reports is true. */
async function toolLengthInForce(errand: Errand, listed: ControlState, mmPerUnit: number): Promise<number> {
  for (let reports = 0; reports < REPORTS_PER_FIELD; reports++) {
    const { workOffset } = await errand.report();
    if (!workOffset) continue;
    const withLength = totalOffset(listed, 2);
    return Math.abs(workOffset[2] * mmPerUnit - withLength) <= ROUNDING ? listed.toolLength : 0;
  }
  throw lostTrackFault('The controller does not report its work offset.');
}
