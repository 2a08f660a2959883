import { readFileSync } from 'node:fs';
import { InputError } from '../files/input-error.ts';
import type { Box } from '../geometry/box.ts';
import { AXES } from '../geometry/vector.ts';
import type { CutterProfile } from './chord-batch.ts';
import type { Lattice } from './lattice.ts';

/** Node's own types leave it out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Kernel };
  Memory: new (pages: { initial: number; maximum: number; shared: true }) => KernelMemory;
};

const PAGE_BYTES = 2 ** 16;
/** All that 32 bits can address. */
const MOST_PAGES = 2 ** 16;
/** What a memory that has to grow is allowed. It is only reserved, which a 32-bit system has little room for. */
export const SPARE_BYTES = process.arch.includes('64') ? 2 ** 30 : 2 ** 27;

/** Bytes from the start of a kernel's memory. */
type Address = number;
/** A truth, as WebAssembly returns it. */
type Flag = 0 | 1;

/** It is shared, so any thread may be sent it, and views of it stay valid when it grows. */
export interface KernelMemory {
  readonly buffer: SharedArrayBuffer;
  /** Returns the pages that it had. */
  grow(pages: number): number;
}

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

/**
 * V8 does not count shared memory when it decides whether to collect garbage, so dead stocks would pile up. Each
 * memory therefore keeps a plain twin alive, which counts, but is never touched and so takes no real memory.
 */
const twins = new WeakMap<KernelMemory, ArrayBuffer>();

/** `grow` is what assembly/host.ts asks for. */
export function newKernel(memory: KernelMemory, grow: (items: number) => void): Kernel {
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

/** Zeroed. Only the pages that are touched take real memory. */
export function newKernelMemory(bytes: number, mostBytes: number): KernelMemory {
  const pages = { initial: pagesFor(bytes), maximum: Math.min(pagesFor(mostBytes), MOST_PAGES) };
  try {
    const memory = new WebAssembly.Memory({ ...pages, shared: true });
    twins.set(memory, new ArrayBuffer(bytes));
    return memory;
  } catch {
    const remedy = 'where `ulimit -v` limits the address space, set NODE_OPTIONS=--disable-wasm-trap-handler';
    throw new InputError(`there is no memory for the stock model: use a coarser resolution, or, ${remedy}`);
  }
}

/** Its buffer, with at least so many bytes. Another thread may have grown it, and this one not have heard yet. */
export function grownTo(memory: KernelMemory, bytes: number): SharedArrayBuffer {
  if (bytes <= memory.buffer.byteLength) return memory.buffer;
  try {
    memory.grow(Math.max(pagesFor(bytes) - memory.grow(0), 0));
  } catch {
    throw new InputError('the stock model has outgrown its memory: use a coarser resolution');
  }
  if (twins.has(memory)) twins.set(memory, new ArrayBuffer(bytes));
  return memory.buffer;
}

function kernelBytes(): Uint8Array {
  try {
    return readFileSync(new URL('./kernel.wasm', import.meta.url));
  } catch (cause) {
    throw new Error('The cutting kernel is missing; `npm run build` compiles it', { cause });
  }
}

function pagesFor(bytes: number): number {
  return Math.ceil(bytes / PAGE_BYTES);
}
