import type { Placement } from '../gcode/program-reader.ts';
import type { SomeAxes, Vec3 } from '../geometry/vector.ts';
import type { Finding } from '../inspection/finding.ts';
import type { Reading } from '../inspection/probing/measurement-fit.ts';
import type { Report } from '../inspection/report.ts';
import type { JogHeading, Overrides } from '../link/machine-controls.ts';
import type { MachineLink, MachineStatus } from '../link/machine-link.ts';
import { type Checkpoint, ENDINGS } from './checkpoint.ts';
import type { Job } from './job.ts';
import type { WantedSizes } from './loop/loop.ts';
import type { ModelThread } from './model/model-thread.ts';
import type { CutProgress } from './model/tool-follower.ts';
import type { DryRunFacts } from './session-context.ts';

/** Keeps a job's progress where it outlasts the process. Neither method may fail. */
export interface CheckpointStore {
  record(checkpoint: Checkpoint, program: string): void;
  /** Resolves once all that was recorded is stored. */
  flush(): Promise<void>;
}

/**
 * A job's model, for one session after another: first a dry run, and then any that cut. Its owner closes it.
 * @internal
 */
export interface KeptModel {
  readonly model: ModelThread;
  dryRun?: DryRunFacts;
}

export interface SessionOptions {
  job: Job;
  /** An existing folder, into which a setup's program is posted. */
  folder: string;
  /** The posted program's file name. By default it is the setup's, with the control's usual ending. */
  programName?: string;
  /** Posts one file for each tool. Such a job cannot be cut in the same session. */
  split?: boolean;
  /** Where to write the machined stock, as STL. */
  stockFile?: string;
  /** Opens the link, given where the dry run took the work to lie. Without it the session only dry-runs. */
  connect?: (placement: Placement, workOffset: number) => Promise<MachineLink>;
  /** @internal Has the session take its `picture` before it ends. */
  keepsPicture?: boolean;
  /** @internal A model that outlasts the session. A dry run that it has made is not made again. */
  kept?: KeptModel;
  /** @internal */
  journal?: CheckpointStore;
  /** @internal Goes on with a job: at or before `fromLine`, which is by default where the checkpoint has it. */
  resume?: { checkpoint: Checkpoint; fromLine?: number };
}

/** The states in which a session ends. `done` says nothing of the verdict: that is in the report. */
export type Ending = NonNullable<Checkpoint['ending']>;

export function hasEnded(state: SessionState): state is Ending {
  return ENDINGS.some((ending) => ending === state);
}

export type SessionState =
  | 'loading'
  | 'generating'
  | 'posting'
  | 'verifying'
  | 'connecting'
  | 'awaitingOperator'
  | 'movingByHand'
  | 'checking'
  | 'preparing'
  | 'lifting'
  | 'probing'
  | 'streaming'
  | 'measuring'
  | 'awaitingResults'
  | 'awaitingSizes'
  | 'correcting'
  | 'offeringRest'
  | 'held'
  | 'changingTool'
  | 'stopping'
  | 'inspecting'
  | 'saving'
  | Ending;

/** For a machine that waits for the operator. Lengths are in mm. */
export type ManualCommand =
  | { type: 'jog'; by: SomeAxes; feed?: number }
  /** Jogs until `endJog`, and only for as long as it is repeated at least twice a second. */
  | ({ type: 'holdJog' } & JogHeading)
  | { type: 'home' }
  | { type: 'unlock' }
  /** Stores the job's work offset such that the tip's present place reads `position`. Not at a tool change. */
  | { type: 'setZero'; position: SomeAxes }
  /** At a tool change: the new tool's tip is now at this Z. Nothing is stored in the controller. */
  | { type: 'touchOff'; z: number }
  /** Probes down onto a plate that lies on Z zero, and sets that zero or touches the new tool off. */
  | { type: 'touchPlate'; thickness: number }
  /** Goes round the bounds of the cut, above the work, with the spindle off. */
  | { type: 'traceOutline' }
  /** One line for the controller. What it cuts is not in the model. */
  | { type: 'typedCommand'; text: string };

/** What an operator can ask of a session. One that the state does not allow is ignored. */
export type OperatorCommand =
  | { type: 'start' }
  | { type: 'hold' }
  | { type: 'resume' }
  | { type: 'stop' }
  /** Ends a session that waits for `start`, and unlike `stop` does not reset the controller. */
  | { type: 'leave' }
  | { type: 'endJog' }
  | { type: 'override'; percent: Partial<Overrides> }
  /** `sameLength` stands in for a touch-off: the new tip is exactly where the old one was. */
  | { type: 'toolChanged'; sameLength?: boolean }
  /** What a measuring program has written, from a file. */
  | { type: 'results'; lines: string[] }
  /** For `wantedSizes`. */
  | { type: 'sizes'; readings: Reading[] }
  | { type: 'rest'; wanted: boolean }
  | ManualCommand;

export interface ToolChangeRequest {
  tool: number;
  /** The source line that calls for it. */
  line: number;
  /** The session goes on only once the new tool has been touched off. */
  needsTouchOff: boolean;
}

/** What is known of the job so far. */
export interface JobFacts {
  /** How far the present step has come, from 0 to 1. */
  fraction: number;
  /** The programs' paths, in running order. */
  programs: string[];
  /** That of the dry run, until the cut has been inspected. */
  report?: Report;
  status?: MachineStatus;
  /** Where the tip stood, in the setup's coordinates or a bare program's own, when the machine was last at rest. */
  tip?: Vec3;
  /** Before a new job: the controller has just started and cannot home, so its stored zero may lie anywhere. */
  zeroMayBeStale?: boolean;
  /** Whether the controller has homing turned on. */
  canHome?: boolean;
  cut?: CutProgress;
  /** What the program that is being cut takes, by its dry run. */
  programSeconds?: number;
  /** What the controller printed for the last typed command. */
  printed?: string[];
  /** @internal */
  checkpoint?: Checkpoint;
  toolChange?: ToolChangeRequest;
  /** @internal Where the program will be taken up, and the tool that is taken to be in the spindle until then. */
  restart?: { line: number; tool: number };
  /** What the operator is to measure by hand. */
  wantedSizes?: WantedSizes;
  /** The material that a rest pass would go after. */
  restOffer?: Finding[];
  /** Why the operator's last command could not be carried out. */
  obstacles: Finding[];
  /** What ended the session early: an InputError, a MachineError or a bug. */
  error?: unknown;
}

export interface SessionView extends JobFacts {
  state: SessionState;
  /** What is being done, in the state `movingByHand`. */
  byHand?: ManualCommand;
  /** As the controller last reported them. */
  overrides?: Overrides;
  /** How many of a measuring program's results have not come. */
  missingResults?: number;
  /** Absent until there is one. On a drip feed, progress is what has been sent, and nothing can be held. */
  link?: { simulated: boolean; dripFeed: boolean };
}
