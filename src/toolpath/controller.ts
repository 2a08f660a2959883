import { createRequire, register } from 'node:module';
import { fileURLToPath } from 'node:url';
import { InputError } from '../files/input-error.ts';
import type { Dialect } from '../gcode/dialect.ts';
import type { Machine } from '../setup/machine.ts';
import type { MeasuringPost } from './measuring-post.ts';
import { PACKAGE_HOOK_URL } from './package-hook.ts';
import type { Postprocessor } from './postprocessor.ts';

/** How programs are written for one control, and how it reads them. */
export interface Controller {
  dialect: Dialect;
  postprocessor: Postprocessor;
  /** @internal Without this, a part can be measured only by hand. */
  measuring?: MeasuringPost;
}

let isPackageOffered = false;

/** Imports a module that exports `createController(machine)`. It may be a user's own, so all is checked. */
export async function loadController(moduleUrl: string, machine: Machine): Promise<Controller> {
  if (!moduleUrl.startsWith('file:')) {
    throw new InputError(`a controller module must be a file, and "${moduleUrl}" is not`);
  }
  const file = fileURLToPath(moduleUrl);
  const attempt = async <Result>(what: string, call: () => Result): Promise<Awaited<Result>> => {
    try {
      return await call();
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(`${what}: ${error instanceof Error ? error.message : String(error)}`, { file });
    }
  };

  offerPackageTo(moduleUrl);
  const { createController } = await attempt('cannot load this controller module', () => import(moduleUrl));
  if (typeof createController !== 'function') {
    throw new InputError('a controller module must export a function createController(machine)', { file });
  }
  const controller: Partial<Controller> | undefined = await attempt('its createController failed', () => {
    return createController(machine);
  });
  const { dialect, postprocessor, measuring } = controller ?? {};
  if (typeof dialect?.parse !== 'function' || typeof dialect.wire !== 'function') {
    throw new InputError('its createController must return a dialect, such as a built-in one', { file });
  }
  if (typeof postprocessor?.write !== 'function' || typeof postprocessor.extension !== 'string') {
    const expected = 'a postprocessor with an extension and a function write(job)';
    throw new InputError(`its createController must return ${expected}`, { file });
  }
  return { dialect, postprocessor, measuring };
}

/** A user's module may lie where Node would not find `millbridge`. The hook starts a thread, so it waits for the need. */
function offerPackageTo(moduleUrl: string): void {
  if (isPackageOffered) return;
  try {
    createRequire(moduleUrl).resolve('millbridge/package.json');
  } catch {
    register(PACKAGE_HOOK_URL);
    isPackageOffered = true;
  }
}
