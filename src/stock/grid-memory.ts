import type { Axis } from '../geometry/vector.ts';
import { MOST_CHORDS } from './chord-batch.ts';
import { grownTo, type KernelMemory, newKernelMemory, SPARE_BYTES } from './kernel-memory.ts';
import { type Lattice, raysAlong } from './lattice.ts';
import { MemoryLayout } from './memory-layout.ts';
import type { RayEnds, RayPools } from './ray-grid.ts';

/** The side of a tile of rays along Z is 2 to this power. */
export const TILE_BITS = 3;

const NO_ROOM = -1;
const ROOM_CLASSES = 32;
/** A depth, a normal and a maker. */
const END_BYTES = 16;
/** The pools of level rays may grow to so many times their first size, and by SPARE_BYTES more. */
const MOST_GROWTH = 4;

/** All that never moves. */
function fixedArrays(layout: MemoryLayout, lattice: Lattice, axis: Axis) {
  const rays = raysAlong(lattice, axis);
  const tilesAlong = (count: number): number => ((count - 1) >> TILE_BITS) + 1;
  const tiles = axis === 2 ? tilesAlong(lattice.count[0]) * tilesAlong(lattice.count[1]) : 0;
  return {
    /** One number each: how many ends the pools have room for, and how much of that has been given out. */
    capacity: layout.next(Int32Array, 1),
    used: layout.next(Int32Array, 1),
    /** For each class, its first vacant room. A vacant room has the next in its first `maker`. */
    vacantRooms: layout.next(Int32Array, ROOM_CLASSES),
    first: layout.next(Int32Array, rays),
    endCount: layout.next(Int32Array, rays),
    /** A ray's room is for 2 ends, doubled so many times. */
    roomClass: layout.next(Uint8Array, rays),
    overhangs: layout.next(Int32Array, axis === 2 ? 0 : rays / lattice.count[2]),
    tileTops: layout.next(Float64Array, tiles),
    staleTiles: layout.next(Uint8Array, tiles),
    /** The batch that is being cut. */
    chordEnds: layout.next(Float64Array, 6 * (MOST_CHORDS + 1)),
    chordOrders: layout.next(Int32Array, MOST_CHORDS),
    chordSequence: layout.next(Int32Array, MOST_CHORDS),
  };
}

/**
 * One grid's arrays, in a memory that the kernel can cut them in. A ray's ends lie together in a room of the pools; a
 * ray that outgrows its room moves to one of twice the size. The pools come last, so that they can grow in place.
 */
export class GridMemory {
  readonly memory: KernelMemory;
  readonly arrays: ReturnType<typeof fixedArrays>;
  private readonly poolsStart: number;
  private knownPools: RayPools;

  /** Opens a memory that `GridMemory.create` has made, on this thread or another. */
  constructor(lattice: Lattice, axis: Axis, memory: KernelMemory) {
    const layout = new MemoryLayout(memory.buffer);
    this.memory = memory;
    this.arrays = fixedArrays(layout, lattice, axis);
    this.poolsStart = layout.bytes;
    this.knownPools = this.poolsOf(0);
  }

  /** With no rays yet, and room for those of the `blank`; by default one span each. */
  static create(lattice: Lattice, axis: Axis, blank?: RayEnds): GridMemory {
    const ends = blank ? roomsFor(blank.endCount) : 2 * raysAlong(lattice, axis);
    const layout = new MemoryLayout();
    fixedArrays(layout, lattice, axis);
    const bytes = layout.bytes + END_BYTES * ends;
    // No cut adds an end to a ray along Z.
    const mostBytes = axis === 2 ? bytes : MOST_GROWTH * bytes + SPARE_BYTES;
    const created = new GridMemory(lattice, axis, newKernelMemory(bytes, mostBytes));
    created.arrays.capacity[0] = ends;
    created.clear();
    return created;
  }

  /** The same object until they have grown, on whichever thread. */
  get pools(): RayPools {
    const capacity = this.arrays.capacity[0];
    if (capacity !== this.knownPools.depth.length) this.knownPools = this.poolsOf(capacity);
    return this.knownPools;
  }

  /** Makes them hold at least so many ends. The depths stay, and gain the place of the normals and makers. */
  growPools(ends: number): void {
    const { capacity, used } = this.arrays;
    const old = this.pools;
    const larger = this.poolsOf(Math.max(2 * capacity[0], ends));
    larger.normal.set(old.normal.subarray(0, used[0]));
    larger.maker.set(old.maker.subarray(0, used[0]));
    capacity[0] = larger.depth.length;
  }

  /** In place of the rays that it has. */
  fill({ endCount, depth, normal, maker }: RayEnds): void {
    const { arrays } = this;
    const ends = roomsFor(endCount);
    this.clear();
    if (ends > arrays.capacity[0]) this.growPools(ends);
    const { pools } = this;
    arrays.endCount.set(endCount);
    arrays.used[0] = ends;
    for (let ray = 0, room = 0, from = 0; ray < endCount.length; ray++) {
      const roomClass = roomClassFor(endCount[ray]);
      arrays.first[ray] = room;
      arrays.roomClass[ray] = roomClass;
      for (let end = room; end < room + endCount[ray]; end++, from++) {
        pools.depth[end] = depth[from];
        pools.normal[end] = normal[from];
        pools.maker[end] = maker[from];
      }
      room += 2 << roomClass;
    }
  }

  private clear(): void {
    const { used, vacantRooms, tileTops, staleTiles } = this.arrays;
    used[0] = 0;
    vacantRooms.fill(NO_ROOM);
    tileTops.fill(Infinity);
    staleTiles.fill(1);
  }

  private poolsOf(capacity: number): RayPools {
    const start = this.poolsStart;
    const buffer = grownTo(this.memory, start + END_BYTES * capacity);
    return {
      depth: new Float64Array(buffer, start, capacity),
      normal: new Int32Array(buffer, start + 8 * capacity, capacity),
      maker: new Int32Array(buffer, start + 12 * capacity, capacity),
    };
  }
}

/** In ends. */
function roomsFor(endCount: Int32Array): number {
  let ends = 0;
  for (let ray = 0; ray < endCount.length; ray++) ends += 2 << roomClassFor(endCount[ray]);
  return ends;
}

function roomClassFor(ends: number): number {
  return ends <= 2 ? 0 : 31 - Math.clz32(ends - 1);
}
