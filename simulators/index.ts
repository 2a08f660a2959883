export { connectSimulator, type SimulatorOptions } from './connect-simulator.ts';
export type { ExecutedMotion } from './mill/virtual-mill.ts';
