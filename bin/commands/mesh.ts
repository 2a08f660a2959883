import { extname } from 'node:path';
import { InputError } from '../../src/files/input-error.ts';
import { boundsOf, boxSize } from '../../src/geometry/box.ts';
import { scale, type Vec3 } from '../../src/geometry/vector.ts';
import { writeOff } from '../../src/mesh/formats/off.ts';
import { MAX_COORDINATE } from '../../src/mesh/limits.ts';
import { isClosed, meshVolume, surfaceArea } from '../../src/mesh/measure.ts';
import { type Mesh, triangleCount } from '../../src/mesh/mesh.ts';
import {
  meshFormat,
  needlessUnits,
  type PartUnits,
  statesUnit,
  unitScale,
} from '../../src/mesh/mesh-format.ts';
import { oddSizeWarning } from '../../src/mesh/part-size.ts';
import { loadMesh } from '../../src/mesh/read-mesh.ts';
import { inspectSkin, skinMesh } from '../../src/mesh/skin.ts';
import { sliceBetweenBaseFaces } from '../../src/mesh/slices/slicer.ts';
import { writeStl } from '../../src/mesh/stl.ts';
import { meshTopology } from '../../src/mesh/topology.ts';
import { checkOutput } from '../../src/session/folder/check-output.ts';
import { EXIT } from '../failure.ts';
import { type MeshReport, meshSummary } from '../terminal/mesh-summary.ts';
import { printJson, printResult } from '../terminal/print.ts';

interface MeshFlags {
  output?: string;
  units?: PartUnits;
  scale?: Vec3;
  rotate?: Vec3;
  translate?: Vec3;
  skin?: number;
  weld?: number;
  /** Per cent. */
  offcuts?: number;
  keepHoles?: boolean;
  slices?: Vec3;
  ascii?: boolean;
  json?: boolean;
}

const MAX_HOLE_SIDES = 100;
const OFFCUT_PER_CENT = 1;
/** A skin that is off by more than this share somewhere gets a warning. */
const SKIN_ERROR = 0.1;

export async function mesh(file: string, flags: MeshFlags): Promise<number> {
  const { output, rotate, translate, skin, slices } = flags;
  checkDestination(file, flags);
  const loaded = loadMesh(
    file,
    { scale: scale(flags.scale ?? [1, 1, 1], unitScale(file, flags.units)), rotate, translate },
    {
      gap: flags.weld ?? 'auto',
      holeSides: flags.keepHoles ? 0 : MAX_HOLE_SIDES,
      offcutShare: (flags.offcuts ?? OFFCUT_PER_CENT) / 100,
    },
  );
  const result = skin ? withSkin(loaded.mesh, skin, file) : loaded.mesh;
  if (!result.vertices.every((value) => Math.abs(value) <= MAX_COORDINATE)) {
    throw new InputError('it would be impossibly large or far away; check --scale and --translate', { file });
  }

  const figures = {
    input: { file, format: meshFormat(file), triangles: loaded.fileTriangles },
    repairs: loaded.repairs,
    mesh: measure(result),
    skin: skin ? { distance: skin, ...inspectSkin(loaded.mesh, result) } : undefined,
    slices: slices && sliceBetweenBaseFaces(result, slices),
    output,
  };
  const report: MeshReport = { version: 1, ok: true, ...figures, warnings: warningsOf(figures, flags) };
  if (output !== undefined) {
    if (meshFormat(output) === 'OFF') writeOff(output, result);
    else writeStl(output, result, flags);
  }
  if (flags.json) printJson(report);
  else printResult(meshSummary(report));
  return EXIT.done;
}

function checkDestination(file: string, { output, slices }: MeshFlags): void {
  if (output === undefined) {
    if (slices) return;
    throw new InputError('name the file to write with -o, such as -o part.stl');
  }
  if (!['.stl', '.off'].includes(extname(output).toLowerCase())) {
    throw new InputError('cannot write this format: end the name in .stl or .off', { file: output });
  }
  checkOutput(output, [file]);
}

function withSkin(part: Mesh, distance: number, file: string): Mesh {
  const skinned = skinMesh(part, distance);
  if (distance > 0 || !isClosed(part)) return skinned;
  const thinnest = Math.min(...boxSize(boundsOf(part.vertices)));
  if (-2 * distance < thinnest && meshVolume(skinned) > 0) return skinned;
  throw new InputError(`a skin of ${distance} mm leaves nothing of it`, { file });
}

function measure(part: Mesh): MeshReport['mesh'] {
  const topology = meshTopology(part);
  return {
    triangles: triangleCount(part),
    vertices: part.vertices.length / 3,
    bounds: boundsOf(part.vertices),
    area: surfaceArea(part),
    volume: topology.watertight ? meshVolume(part) : undefined,
    ...topology,
  };
}

function warningsOf(
  {
    input,
    repairs,
    mesh: { openEdges, bounds },
    skin,
  }: Pick<MeshReport, 'input' | 'repairs' | 'mesh' | 'skin'>,
  { units, scale: factors }: MeshFlags,
): string[] {
  const isSizeStated = units !== undefined || factors !== undefined || statesUnit(input.file);
  const oddSize = isSizeStated ? undefined : oddSizeWarning(boxSize(bounds), '--units');
  const warnings = [oddSize, needlessUnits(input.file, units)].filter((warning) => warning !== undefined);
  if (repairs.offcuts.length > 0)
    warnings.push('loose pieces were removed as offcuts; --offcuts 0 keeps them');
  if (openEdges > 0) warnings.push('the surface is open, so as a part it is taken to be solid below');
  if (skin?.foldedTriangles) {
    warnings.push(
      `the skin folds over in ${skin.foldedTriangles} triangles, where detail is finer than it is thick`,
    );
  }
  if (skin?.range.some((moved) => Math.abs(moved / skin.distance - 1) > SKIN_ERROR)) {
    warnings.push('the skin is uneven at sharp points, or where more than three faces meet');
  }
  return warnings;
}
