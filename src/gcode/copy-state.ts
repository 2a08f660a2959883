import type { ControlState } from './control-state.ts';

type EveryField = { [Field in keyof Required<ControlState>]: ControlState[Field] };

/** Most lines of some programs make a copy, and spelt out it is several times as quick as a spread. */
export function copyState(state: Readonly<ControlState>): EveryField {
  return {
    motion: state.motion,
    plane: state.plane,
    units: state.units,
    feedUnits: state.feedUnits,
    incremental: state.incremental,
    inverseTime: state.inverseTime,
    workOffset: state.workOffset,
    spindle: state.spindle,
    flood: state.flood,
    mist: state.mist,
    position: state.position,
    feed: state.feed,
    speed: state.speed,
    tool: state.tool,
    nextTool: state.nextTool,
    workOffsets: state.workOffsets,
    shift: state.shift,
    toolLength: state.toolLength,
    lengthRegister: state.lengthRegister,
    homes: state.homes,
    feedPerTurn: state.feedPerTurn,
    exactStop: state.exactStop,
    dogLegRapids: state.dogLegRapids,
    absoluteCentres: state.absoluteCentres,
    compensation: state.compensation,
    outsideCorners: state.outsideCorners,
    returnsToStart: state.returnsToStart,
    rigidTapping: state.rigidTapping,
    extendedOffsets: state.extendedOffsets,
    placeAssumed: state.placeAssumed,
    localShift: state.localShift,
    frame: state.frame,
    radiusRegister: state.radiusRegister,
    edgeAssumed: state.edgeAssumed,
    registers: state.registers,
    written: state.written,
    toolNames: state.toolNames,
    cycle: state.cycle,
    modalHole: state.modalHole,
    modalCorner: state.modalCorner,
  };
}
