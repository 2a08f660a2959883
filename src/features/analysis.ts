import type { Vec3 } from '../geometry/vector.ts';
import { meshVolume } from '../mesh/measure.ts';
import { ADDED, type LoadedMesh } from '../mesh/read-mesh.ts';
import { meshTopology } from '../mesh/topology.ts';
import type { Feature } from './feature.ts';
import { recognise } from './recognise.ts';
import type { Surface } from './region.ts';
import { segment } from './regions/segment.ts';
import { type RankedSetup, SetupFinder, type SetupRanking, type SetupReach } from './setups/find-setups.ts';

/** A region with its surface's parameters beside its own. */
type ListedRegion = { id: number; surface: Surface['type']; area: number; triangles: number[] };

/** All that is known of a part from its mesh. */
export interface Analysis {
  /** `triangles` are counted as in the file. An open mesh has no volume and no genus. */
  mesh: {
    triangles: number;
    volume: number | null;
    watertight: boolean;
    genus: number | null;
    offcuts: number;
  };
  /** Their triangles are indices in the file's order. */
  regions: ListedRegion[];
  features: Feature[];
  /** The most useful first; or just the one that was asked about. */
  setups: (RankedSetup | SetupReach)[];
  unreached?: SetupRanking['unreached'];
}

export function analyse(loaded: LoadedMesh, direction?: Vec3): Analysis {
  const segmentation = segment(loaded.mesh);
  const { watertight, genus } = meshTopology(loaded.mesh);
  const finder = new SetupFinder(segmentation);
  const listed = new Uint8Array(loaded.fileTriangles);
  // Repair may have split one of the file's triangles, and it is listed once.
  const isNew = (source: number): boolean => source !== ADDED && listed[source]++ === 0;
  return {
    mesh: {
      triangles: loaded.fileTriangles,
      volume: watertight ? meshVolume(loaded.mesh) : null,
      watertight,
      genus: genus ?? null,
      offcuts: loaded.repairs.offcuts.length,
    },
    regions: segmentation.regions.map(({ id, surface: { type, ...parameters }, area, triangles }) => ({
      id,
      surface: type,
      ...parameters,
      area,
      triangles: Array.from(
        triangles
          .map((triangle) => loaded.sourceTriangle[triangle])
          .sort()
          .filter(isNew),
      ),
    })),
    features: recognise(segmentation, { direction }),
    ...(direction ? { setups: [finder.along(direction)] } : finder.rank()),
  };
}
