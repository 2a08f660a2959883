import type { Cutter } from '../cutter/cutter.ts';
import type { Box } from '../geometry/box.ts';
import { distance, type Vec3 } from '../geometry/vector.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { Chips } from './chips.ts';
import { type Kernel, newKernel, useCutter, useLattice } from './kernel.ts';
import { grownTo, newKernelMemory, SPARE_BYTES } from './kernel-memory.ts';
import { cellArea, type Lattice, latticeOver } from './lattice.ts';
import { MemoryLayout } from './memory-layout.ts';
import { meshRays } from './mesh-rays.ts';
import type { RayGrid } from './ray-grid.ts';

/** Multiples of these spread more evenly between 0 and 1 than those of any other numbers. */
const SCATTER = [Math.SQRT2 - 1, (Math.sqrt(5) - 1) / 2];
const CHIP_BYTES = 24;

/**
 * The top of the material at one point in each cell of a grid. The points are scattered within their cells: on a
 * regular grid a straight pass would be a whole row too wide or too narrow all the way, and here that evens out
 * within a few cells. assembly/height-samples.ts cuts them.
 */
export class HeightSamples {
  /** mm² that each point stands for. */
  readonly area: number;
  /** What has been cut since they were last cleared. */
  readonly chips: Chips;
  private readonly kernel: Kernel;
  /** Of the last move. */
  private cutter?: Cutter;
  private end: Vec3 = [0, 0, 0];

  constructor(box: Box, pitch: number, solid?: Mesh) {
    const lattice = latticeOver(box, pitch);
    const spans = solid && meshRays(solid, lattice, 2);
    const layout = new MemoryLayout();
    sampleArrays(layout, lattice, spans);
    const chipsStart = layout.bytes;
    const memory = newKernelMemory(chipsStart, chipsStart + SPARE_BYTES);
    const kernel = newKernel(memory, (chips) => {
      const { byteLength } = grownTo(memory, chipsStart + 2 * chips * CHIP_BYTES);
      kernel.useChips(chipsStart, Math.floor((byteLength - chipsStart) / CHIP_BYTES));
    });
    const { tops, offsets, first, endCount, depth } = sampleArrays(
      new MemoryLayout(memory.buffer),
      lattice,
      spans,
    );
    for (const axis of [0, 1] as const) offsets[axis].set(scatteredOffsets(lattice, axis));
    tops.fill(box.max[2]);
    if (spans) {
      first.set(spans.first);
      endCount.set(spans.endCount);
      depth.set(spans.depth);
      for (let point = 0; point < tops.length; point++) tops[point] = spans.lastDepth(point);
    }
    useLattice(kernel, lattice, box);
    kernel.useSamples(tops.byteOffset, offsets[0].byteOffset, offsets[1].byteOffset, spans ? 1 : 0);
    kernel.useSpans(first.byteOffset, endCount.byteOffset, depth.byteOffset);
    this.area = cellArea(lattice, 2);
    this.chips = new Chips(kernel);
    this.kernel = kernel;
  }

  /** Takes away what a straight move covers, and adds it to the chips. Returns its volume, mm³. */
  cut(cutter: Cutter, from: Vec3, to: Vec3): number {
    const goesOn = cutter === this.cutter && distance(from, this.end) === 0 ? 1 : 0;
    if (cutter !== this.cutter) useCutter(this.kernel, cutter);
    this.cutter = cutter;
    this.end = to;
    return this.area * this.kernel.cutSamples(from[0], from[1], from[2], to[0], to[1], to[2], goesOn);
  }
}

/** mm from a cell's low corner to its point: in X for each row, or in Y for each column. */
export function scatteredOffsets({ pitch, count }: Lattice, axis: 0 | 1): Float64Array {
  return new Float64Array(count[1 - axis]).map(
    (_, index) => ((0.5 + index * SCATTER[axis]) % 1) * pitch[axis],
  );
}

/** `spans` is where the uncut blank has material, if it does not fill its bounds. */
function sampleArrays(layout: MemoryLayout, { count }: Lattice, spans?: RayGrid) {
  return {
    tops: layout.next(Float64Array, count[0] * count[1]),
    offsets: [layout.next(Float64Array, count[1]), layout.next(Float64Array, count[0])],
    first: layout.next(Int32Array, spans?.first.length ?? 0),
    endCount: layout.next(Int32Array, spans?.endCount.length ?? 0),
    depth: layout.next(Float64Array, spans?.depth.length ?? 0),
  };
}
