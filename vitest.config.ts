import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { SlowFirst } from './test/support/slow-first.ts';

/** These replace a module, so Vitest must load all their modules itself, and afresh. */
const MOCKING = ['test/fuzz/{limits,readers}.test.ts', 'test/link/transports/transport.test.ts'];
/** The code that Node can load. The browser's is left to Vitest. */
const NODE_SOURCES = new RegExp(
  `^${literally(import.meta.dirname)}/(?!src/console/(page|viewer|report/browser)/)(src|postprocessors|simulators|bin)/.*\\.ts$`,
);

/**
 * A process runs file after file with the sources loaded once, by Node itself: Vitest would put a getter in the
 * way of each imported name. So a test must undo whatever it changes in the process.
 */
const SHARING_MODULES = { isolate: false, server: { deps: { external: [NODE_SOURCES] } } };
/** The tests keep every core busy already. */
const ONE_THREAD = { MILLBRIDGE_THREADS: '1' };

function literally(path: string): string {
  return path.replaceAll('\\', '/').replace(/[$()*+.?[\]^{|}]/g, '\\$&');
}

export default defineConfig({
  test: {
    globalSetup: './scripts/compile-kernel.mjs',
    // Worker threads inherit this.
    execArgv: ['--import', new URL('./test/support/register-typescript.mjs', import.meta.url).href],
    // Every `run` keeps its report, and that must not be in the tester's home.
    env: { XDG_STATE_HOME: join(tmpdir(), 'millbridge-test-state') },
    // Many tests spend part of their time waiting for a wire or a simulator.
    maxWorkers: availableParallelism() + 1,
    sequence: { sequencer: SlowFirst },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/system/**', ...MOCKING],
          env: ONE_THREAD,
          ...SHARING_MODULES,
        },
      },
      { extends: true, test: { name: 'unit-with-mocks', include: MOCKING, env: ONE_THREAD } },
      {
        extends: true,
        test: {
          name: 'system',
          include: ['test/system/**/*.test.ts'],
          testTimeout: 300_000,
          ...SHARING_MODULES,
        },
      },
    ],
  },
});
