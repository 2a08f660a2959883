import { availableParallelism } from 'node:os';
import { InputError } from '../files/input-error.ts';
import { isAddressSpaceLimited } from './address-space.ts';

/** How many threads one piece of work may use: one for each core, unless MILLBRIDGE_THREADS says otherwise. */
export function threadCount(): number {
  const stated = process.env.MILLBRIDGE_THREADS?.trim();
  if (!stated) return isAddressSpaceLimited() ? 1 : availableParallelism();
  if (/^[1-9]\d*$/.test(stated)) return Number(stated);
  throw new InputError(`MILLBRIDGE_THREADS is "${stated}"; it must be a whole number from 1 up`);
}
