import { type Box, boxCentre, boxSize } from '../../src/geometry/box.ts';
import { place, short } from '../../src/inspection/report-words.ts';
import type { MeshFormat } from '../../src/mesh/mesh-format.ts';
import type { Repairs } from '../../src/mesh/repair/repair.ts';
import type { SkinQuality } from '../../src/mesh/skin.ts';
import type { Profile } from '../../src/mesh/slices/profile.ts';
import type { Contour, Slices } from '../../src/mesh/slices/slicer.ts';
import type { Topology } from '../../src/mesh/topology.ts';
import { LABEL_WIDTH } from './summary.ts';

/** What `mesh --json` prints. Millimetres. */
export interface MeshReport {
  version: 1;
  ok: true;
  input: { file: string; format: MeshFormat; triangles: number };
  repairs: Repairs;
  mesh: Topology & { triangles: number; vertices: number; bounds: Box; area: number; volume?: number };
  skin?: SkinQuality & { distance: number };
  slices?: Slices;
  output?: string;
  warnings: string[];
}

/** The JSON report has them all. */
const SHOWN_OFFCUTS = 5;

export function meshSummary({ input, repairs, mesh, skin, slices, output, warnings }: MeshReport): string {
  const rows: [string, string][] = [
    ['Read', `${input.file}: ${input.format}, ${counted(input.triangles, 'triangle')}`],
    ['Repairs', repairList(repairs)],
  ];
  for (const { triangles, volume, bounds } of repairs.offcuts.slice(0, SHOWN_OFFCUTS)) {
    rows.push([
      'Offcut',
      `${short(volume)} mm³ in ${counted(triangles, 'triangle')}, at ${place(boxCentre(bounds))}`,
    ]);
  }
  if (skin) {
    const [least, most] = skin.range.map((length) => short(length));
    rows.push([
      'Skin',
      `${short(skin.distance)} mm${least === most ? '' : `, varying from ${least} to ${most}`}`,
    ]);
  }
  const state =
    mesh.volume === undefined
      ? counted(mesh.openEdges, 'open edge')
      : `watertight, genus ${mesh.genus}, ${short(mesh.volume)} mm³`;
  rows.push(
    ['Mesh', `${counted(mesh.triangles, 'triangle')}, ${counted(mesh.shells, 'shell')}, ${state}`],
    [
      'Size',
      `${boxSize(mesh.bounds)
        .map((length) => short(length))
        .join(' × ')} mm, from ${place(mesh.bounds.min)}`,
    ],
  );
  const sections = [
    rows.map(labelled),
    slices ? sliceLines(slices) : [],
    warnings.map((warning) => `warning: ${warning}`),
    output === undefined ? [] : [`Wrote ${output}`],
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

function repairList(repairs: Repairs): string {
  const changes: [count: number, thing: string, done: string, plural?: string][] = [
    [repairs.weldedVertices, 'vertex', 'welded', 'vertices'],
    [repairs.degenerateTriangles, 'degenerate triangle', 'removed'],
    [repairs.duplicateTriangles, 'duplicate triangle', 'removed'],
    [repairs.tJunctions, 'T-junction', 'stitched'],
    [repairs.filledHoles, 'hole', 'filled'],
    [repairs.flippedTriangles, 'triangle', 'turned over'],
    [repairs.offcuts.length, 'offcut', 'removed'],
  ];
  const made = changes.filter(([count]) => count > 0);
  return (
    made.map(([count, thing, done, plural]) => `${counted(count, thing, plural)} ${done}`).join(', ') ||
    'none needed'
  );
}

/** Base faces and slices together, from the top down. */
function sliceLines({ baseFaces, slices }: Slices): string[] {
  const entries = [
    ...baseFaces.map(({ height, kind, facing }) => ({
      height,
      lines: [`${kind.replace('-', ' ')}, facing ${facing}`],
    })),
    ...slices.map(({ height, contours }) => ({ height, lines: ['slice', ...contourLines(contours)] })),
  ];
  return entries
    .sort((one, other) => other.height - one.height)
    .flatMap(({ height, lines }) =>
      lines.map((line, index) => labelled([index === 0 ? short(height) : '', line])),
    );
}

function contourLines(contours: Contour[]): string[] {
  return contours
    .flatMap(({ kind, profile, area, children }) => [
      `${kind}: ${shapeOf(profile)}, ${short(area)} mm²`,
      ...contourLines(children),
    ])
    .map((line) => `  ${line}`);
}

function shapeOf(profile: Profile): string {
  switch (profile.shape) {
    case 'circle':
      return `circle Ø${short(profile.diameter)} at ${place(profile.centre)}`;
    case 'rectangle':
      return `rectangle ${short(profile.length)} × ${short(profile.width)} at ${place(profile.centre)}`;
    case 'triangle':
      return `${profile.regular ? 'equilateral ' : ''}triangle`;
    case 'polygon':
      return `${profile.regular ? 'regular ' : ''}polygon of ${profile.corners.length} sides`;
    case 'freeform':
      return 'freeform';
  }
}

function counted(count: number, thing: string, plural = `${thing}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? thing : plural}`;
}

function labelled([label, text]: [string, string]): string {
  return `${label.padEnd(LABEL_WIDTH - 1)} ${text}`;
}
