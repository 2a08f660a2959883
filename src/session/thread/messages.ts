import type { Thrown } from '../../threads/thrown.ts';

export interface ThreadRequest {
  method: string;
  values: unknown[];
}

/** Every request gets one reply that is not `progress`, and they come in the requests' order. */
export type ThreadReply =
  | { kind: 'progress'; fraction: number }
  | { kind: 'result'; value: unknown }
  | { kind: 'error'; error: Thrown };
