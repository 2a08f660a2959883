import { AXES } from '../geometry/vector.ts';
import { serveTasks } from '../threads/serve-tasks.ts';
import { type CutJob, cutPart } from './cut-job.ts';
import { GridKernel } from './grid-kernel.ts';
import { GridMemory } from './grid-memory.ts';

/** A helper serves one stock. */
let kernels: GridKernel[] | undefined;

serveTasks((job: CutJob, part) => {
  const { box, lattice, memories } = job.stock;
  kernels ??= AXES.map(
    (axis) => new GridKernel(box, lattice, axis, new GridMemory(lattice, axis, memories[axis])),
  );
  cutPart(kernels, job, part);
});
