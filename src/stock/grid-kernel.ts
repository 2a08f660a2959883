import type { Box } from '../geometry/box.ts';
import type { Axis, Vec3 } from '../geometry/vector.ts';
import type { ChordBatch, CutterProfile } from './chord-batch.ts';
import { type GridMemory, TILE_BITS } from './grid-memory.ts';
import { type Kernel, newKernel, useCutter, useLattice } from './kernel.ts';
import type { Lattice } from './lattice.ts';
import { AXIS_NORMALS } from './packed-normal.ts';
import { RayGrid, type RayPools } from './ray-grid.ts';

/** The rays along Z from one node up to another, along X or Y. */
export interface Band {
  axis: 0 | 1;
  start: number;
  stop: number;
}

/** Cuts one grid of a stock on this thread, with the WebAssembly that is compiled from assembly/. */
export class GridKernel {
  readonly memory: GridMemory;
  /** Its pools move as they grow. */
  readonly grid: RayGrid;
  private readonly box: Box;
  private readonly kernel: Kernel;
  private pools?: RayPools;
  private cutter?: CutterProfile;

  /** `box` is the bounds of the blank. */
  constructor(box: Box, lattice: Lattice, axis: Axis, memory: GridMemory) {
    const { first, endCount, roomClass, vacantRooms, used, overhangs, tileTops, staleTiles } = memory.arrays;
    const kernel = newKernel(memory.memory, (ends) => {
      memory.growPools(ends);
      this.followPools();
    });
    useLattice(kernel, lattice, box);
    kernel.useRooms(roomClass.byteOffset, vacantRooms.byteOffset, used.byteOffset);
    kernel.useOverhangs(overhangs.byteOffset);
    kernel.useTiles(TILE_BITS, tileTops.byteOffset, staleTiles.byteOffset);
    this.memory = memory;
    this.box = box;
    this.kernel = kernel;
    this.grid = new RayGrid(lattice, axis, { first, endCount, ...memory.pools });
    this.followPools();
  }

  /** For a new memory: makes the blank one that fills its bounds. */
  fillBlock(): void {
    const { axis, rayCount } = this.grid;
    const [entry, exit] = AXIS_NORMALS[axis];
    this.kernel.fillBlock(rayCount, this.box.min[axis], this.box.max[axis], entry, exit);
  }

  /** Puts a batch where the kernels of all threads find it. `sequence` is the order to cut its chords in. */
  load({ ends, orders }: ChordBatch, sequence: Int32Array): void {
    const { chordEnds, chordOrders, chordSequence } = this.memory.arrays;
    chordEnds.set(ends);
    chordOrders.set(orders);
    chordSequence.set(sequence);
  }

  /** Cuts the batch that was loaded, of so many `chords`. Says whether there was any material. */
  cut(cutter: CutterProfile, chords: number, band?: Band): boolean {
    const { kernel } = this;
    const { axis, lattice } = this.grid;
    const { chordEnds: ends, chordOrders: orders, chordSequence: sequence } = this.memory.arrays;
    this.followPools();
    this.use(cutter);
    kernel.keepWithin(band?.axis ?? 0, band?.start ?? 0, band?.stop ?? lattice.count[0]);
    return kernel.cut(axis, ends.byteOffset, orders.byteOffset, sequence.byteOffset, chords) === 1;
  }

  /** A point of the material that the cutter meets on a straight move. If it `goesOn`, the move before was clear. */
  obstacle(cutter: CutterProfile, from: Vec3, to: Vec3, goesOn: boolean): Vec3 | undefined {
    const { kernel, grid } = this;
    this.use(cutter);
    const ray = kernel.findObstacle(
      grid.axis,
      from[0],
      from[1],
      from[2],
      to[0],
      to[1],
      to[2],
      Number(goesOn),
    );
    return ray < 0 ? undefined : grid.pointOn(ray, kernel.foundDepth.value);
  }

  /** To be called after another thread has cut the grid, or its memory has been filled. */
  followPools(): void {
    const { pools } = this.memory;
    if (pools === this.pools) return;
    const { depth, normal, maker } = pools;
    this.pools = pools;
    this.kernel.useSpans(this.grid.first.byteOffset, this.grid.endCount.byteOffset, depth.byteOffset);
    this.kernel.usePools(normal.byteOffset, maker.byteOffset, depth.length);
    Object.assign(this.grid, pools);
  }

  private use(cutter: CutterProfile): void {
    if (cutter !== this.cutter) useCutter(this.kernel, cutter);
    this.cutter = cutter;
  }
}
