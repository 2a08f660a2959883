import { InputError } from '../files/input-error.ts';
import { isAddressSpaceLimited } from '../threads/address-space.ts';

/** Node's own types leave it out. */
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number; shared: true }) => KernelMemory;
};

const PAGE_BYTES = 2 ** 16;
/** All that 32 bits can address. */
const MOST_PAGES = 2 ** 16;
/** What a memory that has to grow is allowed. It is only reserved, which a 32-bit system has little room for. */
export const SPARE_BYTES = process.arch.includes('64') ? 2 ** 30 : 2 ** 27;
/** A fixed memory has all its room from the start. JavaScript's shifts take an address for a signed number. */
const FIXED = { growth: 4, spareBytes: 2 ** 25, mostBytes: 2 ** 31 };

/** It is shared, so any thread may be sent it, and views of it stay valid when it grows. */
export interface KernelMemory {
  readonly buffer: SharedArrayBuffer;
  /** Returns the pages that it had. A fixed memory, which is no WebAssembly memory, lacks it. */
  grow?(pages: number): number;
}

/**
 * V8 does not count shared memory when it decides whether to collect garbage, so dead stocks would pile up. Each
 * memory therefore keeps a plain twin alive, which counts, but is never touched and so takes no real memory.
 */
const twins = new WeakMap<KernelMemory, ArrayBuffer>();

/** Zeroed. Only the pages that are touched take real memory. It is fixed where WebAssembly's 10 GB cannot be reserved. */
export function newKernelMemory(bytes: number, mostBytes: number): KernelMemory {
  if (isAddressSpaceLimited()) return fixedMemory(bytes, mostBytes);
  try {
    const maximum = Math.min(pagesFor(mostBytes), MOST_PAGES);
    const memory = new WebAssembly.Memory({ initial: pagesFor(bytes), maximum, shared: true });
    twins.set(memory, new ArrayBuffer(bytes));
    return memory;
  } catch {
    return fixedMemory(bytes, mostBytes);
  }
}

/** Its buffer, with at least so many bytes. Another thread may have grown it, and this one not have heard yet. */
export function grownTo(memory: KernelMemory, bytes: number): SharedArrayBuffer {
  if (bytes <= memory.buffer.byteLength) return memory.buffer;
  if (!memory.grow) throw outOfMemory();
  try {
    memory.grow(Math.max(pagesFor(bytes) - memory.grow(0), 0));
  } catch {
    throw outOfMemory();
  }
  if (twins.has(memory)) twins.set(memory, new ArrayBuffer(bytes));
  return memory.buffer;
}

function fixedMemory(bytes: number, mostBytes: number): KernelMemory {
  if (bytes > FIXED.mostBytes) throw outOfMemory();
  const room = Math.min(mostBytes, FIXED.growth * bytes + FIXED.spareBytes, FIXED.mostBytes);
  try {
    return { buffer: new SharedArrayBuffer(PAGE_BYTES * pagesFor(room)) };
  } catch {
    throw outOfMemory();
  }
}

function outOfMemory(): InputError {
  return new InputError('there is too little memory for the stock model: use a coarser resolution');
}

function pagesFor(bytes: number): number {
  return Math.ceil(bytes / PAGE_BYTES);
}
