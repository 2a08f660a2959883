import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Box } from '../geometry/box.ts';
import { AXES } from '../geometry/vector.ts';
import type { CutterProfile } from './chord-batch.ts';
import type { KernelMemory } from './kernel-memory.ts';
import type { Lattice } from './lattice.ts';

/** Node's own types leave it out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Kernel };
};

/** Bytes from the start of a kernel's memory. */
type Address = number;
/** A truth, as WebAssembly returns it. */
type Flag = 0 | 1;

/** The exports of assembly/index.ts, where each is explained. */
export interface Kernel {
  useAxis(axis: number, origin: number, pitch: number, count: number, least: number, greatest: number): void;
  useSpans(first: Address, endCount: Address, depth: Address): void;
  useRooms(roomClass: Address, vacant: Address, used: Address): void;
  usePools(normal: Address, maker: Address, capacity: number): void;
  useOverhangs(levels: Address): void;
  useTiles(bits: number, tops: Address, isStale: Address): void;
  useCutter(...profile: number[]): void;
  fillBlock(rays: number, low: number, high: number, entryNormal: number, exitNormal: number): void;
  keepWithin(axis: number, start: number, stop: number): void;
  cut(axis: number, ends: Address, orders: Address, sequence: Address, count: number): Flag;
  findObstacle(axis: number, ...endsAndWhetherItGoesOn: number[]): number;
  readonly foundDepth: { readonly value: number };

  useSamples(tops: Address, offsetsX: Address, offsetsY: Address, hasSpans: Flag): void;
  cutSamples(...endsAndWhetherItGoesOn: number[]): number;
  useChips(chips: Address, capacity: number): void;
  clearChips(): void;
  chipCount(): number;
  tallestChip(): number;
  lowestChip(): number;
  highestChip(): number;
  measureChips(level: number): void;
  innerChip(side: number): number;
  outerChip(side: number): number;
}

let compiled: object | undefined;

/** `grow` is what assembly/host.ts asks for. A fixed memory gets the same kernel, compiled to JavaScript. */
export function newKernel(memory: KernelMemory, grow: (items: number) => void): Kernel {
  if (!memory.grow) {
    const instantiate: (imports: object) => Kernel = createRequire(import.meta.url)('./kernel.cjs');
    // It writes to the object that it is given.
    return instantiate({ env: { memory: { ...memory } }, host: { grow } });
  }
  compiled ??= new WebAssembly.Module(kernelBytes());
  return new WebAssembly.Instance(compiled, { env: { memory }, host: { grow } }).exports;
}

/** `box` is the bounds of the blank. */
export function useLattice(kernel: Kernel, { origin, pitch, count }: Lattice, { min, max }: Box): void {
  for (const axis of AXES) kernel.useAxis(axis, origin[axis], pitch[axis], count[axis], min[axis], max[axis]);
}

export function useCutter(kernel: Kernel, cutter: CutterProfile): void {
  kernel.useCutter(
    cutter.radius,
    cutter.flatRadius,
    cutter.cornerRadius,
    cutter.flankSlope,
    Math.sin(cutter.flankAngle),
    cutter.cornerEndRadius,
    cutter.cornerEndHeight,
    cutter.shoulderHeight,
  );
}

function kernelBytes(): Uint8Array {
  try {
    return readFileSync(new URL('./kernel.wasm', import.meta.url));
  } catch (cause) {
    throw new Error('The cutting kernel is missing; `npm run build` compiles it', { cause });
  }
}
