import type { Tool } from '../../cutter/tool.ts';
import type { Box } from '../../geometry/box.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import type { ProgramPlace } from '../../inspection/finding.ts';
import type { PartUnits } from '../../mesh/mesh-format.ts';
import type { OperatorCommand } from '../../session/session-state.ts';
import type { ConsoleState, FileKind } from './console-state.ts';

/** The server speaks at least this often, and a page that holds a jog does too. */
export const HEARTBEAT_MS = 250;
/** Once it has heard nothing for this long, or only what is this old, a page shows that it is stale. */
export const STALE_MS = 1500;

export interface OpenRequest {
  /** Within the console's folder. */
  file: string;
  machine?: string;
  /** For a program: a setup file, or else stock and tools from the form, in mm. */
  setup?: string | { stock: Box; tools: Tool[] };
  /** For a bare part, for which a setup is planned. */
  plan?: { units?: PartUnits; material?: string };
}

/** What a page can have done. Lengths are in mm, feeds in mm/min. */
export type ConsoleCommand =
  | ({ type: 'open' } & OpenRequest)
  /** Without `port`, to the built-in simulator, which then runs at `speed` times a real machine's pace. */
  | { type: 'connect'; port?: string; speed?: number }
  | { type: 'disconnect' }
  | { type: 'play'; playing: boolean; speed?: number }
  | { type: 'seek'; to: { seconds: number } | ({ program?: number } & ProgramPlace) }
  /** Gets ready to go on from this line, and waits for `start`. `port` is for a machine that has a new one. */
  | { type: 'restart'; line: number; port?: string }
  /** Among them `holdJog`, which is to be repeated each heartbeat, `touchPlate` and `typedCommand`. */
  | Exclude<OperatorCommand, { type: 'leave' }>;

export interface FolderEntry {
  /** Within the console's folder, with forward slashes. */
  path: string;
  kind: FileKind | 'folder';
}

/** What a page can ask, and what it is answered. */
export interface Questions {
  folder: { ask: { path: string }; answer: FolderEntry[] };
  choices: {
    ask: Record<never, never>;
    answer: { machines: string[]; materials: string[]; ports: { path: string; description: string }[] };
  };
  /** `from` counts from 1. `file` names a subprogram, as a finding does. */
  lines: {
    ask: { program: number; file?: string; from: number; count: number };
    answer: { lines: string[]; total: number };
  };
  /** The line that cut the stock at this point, if any did, and the material over the design there. */
  maker: { ask: { at: Vec3 }; answer: { place?: ProgramPlace & { program: number }; deviation?: number } };
}

export type Question = {
  [Type in keyof Questions]: { type: Type } & Questions[Type]['ask'];
}[keyof Questions];

/** A text frame from a page. `job` is the id of the job that it was showing. Each gets one `answer` or `refusal`. */
export interface PageMessage {
  id: number;
  job?: number;
  request: ConsoleCommand | Question;
}

/** A text frame to a page. Binary frames are for its `PartView`. `sentAt` is in ms, on a clock of the server's own. */
export type ServerMessage =
  | { kind: 'state'; state: ConsoleState; sentAt: number }
  | { kind: 'heartbeat'; sentAt: number }
  | { kind: 'answer'; id: number; answer?: unknown }
  | { kind: 'refusal'; id: number; reason: string };
