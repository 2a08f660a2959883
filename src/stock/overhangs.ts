import { LEAST_CUT, type RayGrid } from './ray-grid.ts';

/** For each row of a grid along X or Y, the highest level with material that the level below it lacks. */
export function overhangLevels(grid: RayGrid): Int32Array {
  const { rayCount, rowLength } = grid;
  return new Int32Array(rayCount / rowLength).map((_, row) => {
    let level = rowLength - 1;
    while (level > 0 && isCarried(grid, row * rowLength + level)) level--;
    return level;
  });
}

function isCarried(grid: RayGrid, ray: number): boolean {
  const { first, endCount, depth } = grid;
  for (let entry = first[ray]; entry < first[ray] + endCount[ray]; entry += 2) {
    const below = grid.spanWithin(ray - 1, depth[entry], depth[entry + 1]);
    if (below < 0 || depth[below] > depth[entry] + LEAST_CUT) return false;
    if (depth[below + 1] < depth[entry + 1] - LEAST_CUT) return false;
  }
  return true;
}
