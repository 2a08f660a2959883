import { InputError, type InputPlace } from '../files/input-error.ts';

/** An error on its way to another thread, on which it would lose its class. */
export type Thrown = { reason: string; place: InputPlace } | { bug: unknown };

export function packThrown(error: unknown): Thrown {
  if (!(error instanceof InputError)) return { bug: error };
  return { reason: error.reason, place: { file: error.file, line: error.line } };
}

export function unpackThrown(thrown: Thrown): unknown {
  return 'bug' in thrown ? thrown.bug : new InputError(thrown.reason, thrown.place);
}
