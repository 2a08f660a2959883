import { existsSync, readFileSync } from 'node:fs';

const LIMITS_FILE = '/proc/self/limits';

let isLimited: boolean | undefined;

/**
 * Whether this process runs under `ulimit -v`. Each thread and each WebAssembly memory reserves far more address
 * space than it uses, and Node ends the process if a thread cannot have its share.
 */
export function isAddressSpaceLimited(): boolean {
  isLimited ??= existsSync(LIMITS_FILE) && /^Max address space +\d/m.test(readFileSync(LIMITS_FILE, 'utf8'));
  return isLimited;
}
