import type { Vec3 } from '../../geometry/vector.ts';
import type { ProgramPlace } from '../../inspection/finding.ts';
import type { PartUnits } from '../../mesh/mesh-format.ts';
import type { Job } from '../../session/job.ts';
import type { Loop } from '../../session/loop/loop.ts';
import type { Playhead } from '../protocol/console-state.ts';
import type { Questions } from '../protocol/messages.ts';

/** A place in a job's programs: by time, after a source line, or after so many moves of one program. */
export type SceneTarget =
  { seconds: number } | ({ program?: number } & ProgramPlace) | { program: number; moves: number };

export type ScenePlace = Omit<Playhead, 'mode' | 'speed'>;

/** What the 3D view shows of a job. It keeps a stock of its own, so that looking never holds up the cut. */
export interface Scene {
  /**
   * Takes the programs in running order, at first none. Where the list has only grown, the stock is kept. A
   * corrected job gives its `loop` too, so that the stock is cut with the tools as they were measured.
   */
  show(job: Job, programs: readonly string[], loop?: Loop): Promise<ScenePlace>;
  /** Shows a design alone. */
  showPart(file: string, units?: PartUnits): Promise<void>;
  /** Brings the stock to a place, forwards or back. A later call may overtake an earlier one. */
  seek(target: SceneTarget): Promise<ScenePlace>;
  /** A frame for a `PartView` that has all up to `version`, or 0 for a new one. Absent if nothing has changed. */
  changesSince(version: number): Promise<{ frame: Uint8Array; version: number } | undefined>;
  makerAt(point: Vec3): Promise<Questions['maker']['answer']>;
  close(): Promise<void>;
}
