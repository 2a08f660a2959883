import type { Cutter } from '../cutter/cutter.ts';
import type { Stroke } from '../gcode/arc.ts';
import { type Box, boxSize } from '../geometry/box.ts';
import { AXES, type Axis, distance, type Vec3 } from '../geometry/vector.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { type ChordBatch, type CutSequence, cutSequence } from './chord-batch.ts';
import { Chords, chordCorners } from './chords.ts';
import { CutCrew } from './cut-crew.ts';
import { GridKernel } from './grid-kernel.ts';
import { GridMemory } from './grid-memory.ts';
import { type Lattice, latticeOver } from './lattice.ts';
import { meshRays } from './mesh-rays.ts';
import { overhangLevels } from './overhangs.ts';
import type { RayEnds, RayGrid } from './ray-grid.ts';
import { checkResolution } from './resolution.ts';
import { stockVolume } from './volume.ts';

/** So many are cut together. */
const CHORDS_OF_ARC = 256;

/** A tri-dexel model: the material, as the exact crossings of three grids of rays along X, Y and Z. */
export class Stock {
  /** The bounds of the blank. */
  readonly box: Box;
  /** The blank as a closed mesh. Absent where it fills its bounds. */
  readonly solid?: Mesh;
  /** mm³ before any cut, as this grid measures it. */
  readonly uncutVolume: number;
  /** The greatest distance between neighbouring rays, mm. */
  readonly resolution: number;
  readonly lattice: Lattice;
  private readonly kernels: readonly GridKernel[];
  private readonly rays: readonly RayGrid[];
  private readonly crew?: CutCrew;
  private readonly chords = new Chords(CHORDS_OF_ARC, (batch) => this.cutAtOnce(batch));
  private hasRemoved = false;
  /** Where the last stroke that met nothing has ended. Material never comes back, so the next need not look there. */
  private clear?: { cutter: Cutter; tip: Vec3 };

  /** With several `threads`, a `CutQueue` may cut on the others. */
  constructor(box: Box, resolution: number, solid?: Mesh, threads = 1) {
    checkResolution(box, resolution);
    const [x, y, z] = boxSize(box);
    this.box = box;
    this.solid = solid;
    this.resolution = resolution;
    this.lattice = latticeOver(box, resolution);
    this.kernels = AXES.map((axis) => this.uncutKernel(axis));
    this.rays = this.kernels.map(({ grid }) => grid);
    this.crew = threads > 1 ? new CutCrew(box, this.lattice, this.kernels, threads) : undefined;
    this.uncutVolume = solid ? stockVolume(this) : x * y * z;
  }

  /** Along X, Y and Z. Ask again after further cuts, as other threads may be at work on them. */
  get grids(): readonly RayGrid[] {
    this.crew?.finish();
    return this.rays;
  }

  /** How many parts of batches other threads have cut. */
  get helpedParts(): number {
    return this.crew?.helpedParts ?? 0;
  }

  /** Takes away all that the cutter passes through, and says whether there was any. Faces remember `order`. */
  cut(cutter: Cutter, stroke: Stroke, order: number): boolean {
    this.hasRemoved = false;
    this.chords.add(cutter, stroke, order);
    this.chords.flush();
    return this.hasRemoved;
  }

  /** It may return while other threads are still cutting. Whatever is asked of the stock next waits for them. */
  cutBatch(batch: ChordBatch): void {
    const sequence = this.load(batch);
    if (!this.crew?.begin(batch, sequence)) this.cutLoaded(batch);
  }

  /** A point of the material that the cutter would pass through, if there is one. Changes nothing. */
  obstacle(cutter: Cutter, stroke: Stroke): Vec3 | undefined {
    this.crew?.finish();
    const corners = chordCorners(stroke);
    const startsClear = this.clear?.cutter === cutter && distance(this.clear.tip, stroke.from) === 0;
    for (let chord = 1; chord < corners.length; chord++) {
      const goesOn = chord > 1 || startsClear;
      for (let axis = 2; axis >= 0; axis--) {
        const obstacle = this.kernels[axis].obstacle(cutter, corners[chord - 1], corners[chord], goesOn);
        if (obstacle) return obstacle;
      }
    }
    this.clear = { cutter, tip: stroke.to };
    return undefined;
  }

  /** For a stock with nothing cut yet: takes on the `savedEnds` of the grids of another, of the same blank. */
  restore(saved: readonly RayEnds[]): void {
    for (const axis of AXES) this.kernels[axis].memory.fill(saved[axis]);
    for (const kernel of this.kernels) kernel.followPools();
  }

  private uncutKernel(axis: Axis): GridKernel {
    const { box, lattice, solid } = this;
    const blank = solid && meshRays(solid, lattice, axis);
    const memory = GridMemory.create(lattice, axis, blank);
    if (blank) memory.fill(blank);
    if (blank && axis !== 2) memory.arrays.overhangs.set(overhangLevels(blank));
    const kernel = new GridKernel(box, lattice, axis, memory);
    if (!blank) kernel.fillBlock();
    return kernel;
  }

  private load(batch: ChordBatch): CutSequence {
    const sequence = cutSequence(batch, this.resolution);
    this.crew?.finish();
    for (const kernel of this.kernels) kernel.load(batch, sequence.chords);
    return sequence;
  }

  /** Says whether there was any material. */
  private cutLoaded({ cutter, orders }: ChordBatch): boolean {
    return this.kernels.map((kernel) => kernel.cut(cutter, orders.length)).includes(true);
  }

  private cutAtOnce(batch: ChordBatch): void {
    this.load(batch);
    if (this.cutLoaded(batch)) this.hasRemoved = true;
  }
}
