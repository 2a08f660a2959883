import { z } from 'zod';

// The fields that a job folder's index and its journal have in common.

export const count = z.int().min(0);
export const point = z.tuple([z.number(), z.number(), z.number()]);
export const lineRanges = z.array(z.tuple([count, count]));
/** Of a file in the folder itself. */
export const fileName = z.string().regex(/^[^/\\\0]+$/);
