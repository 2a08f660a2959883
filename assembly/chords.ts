import * as sweep from './sweep.ts';

/**
 * Makes the sweep one chord of a `ChordBatch`, which leaves to its neighbours what they cut as deeply. False if that is
 * all of it, as on a retract, which must not be taken for the maker of the floor that it leaves.
 */
export function placeChord(ends: StaticArray<f64>, chord: i32, count: i32): bool {
  const at = 6 * (chord + 1);
  const goesOn = joinsPrevious(ends, at);
  if (goesOn && isStraightUp(ends, at)) return false;
  sweep.place(ends[at], ends[at + 1], ends[at + 2], ends[at + 3], ends[at + 4], ends[at + 5]);
  if (goesOn) sweep.leaveStartToPrevious(stepOf(ends, at - 6, 2));
  const next = at + 6;
  if (chord + 1 < count && joinsPrevious(ends, next)) {
    sweep.leaveEndToNext(stepOf(ends, next, 0), stepOf(ends, next, 1), stepOf(ends, next, 2));
  }
  return true;
}

function stepOf(ends: StaticArray<f64>, at: i32, axis: i32): f64 {
  return ends[at + 3 + axis] - ends[at + axis];
}

function isStraightUp(ends: StaticArray<f64>, at: i32): bool {
  return stepOf(ends, at, 0) === 0 && stepOf(ends, at, 1) === 0 && stepOf(ends, at, 2) > 0;
}

function joinsPrevious(ends: StaticArray<f64>, at: i32): bool {
  return ends[at] === ends[at - 3] && ends[at + 1] === ends[at - 2] && ends[at + 2] === ends[at - 1];
}
