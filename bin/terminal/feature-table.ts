import type { Analysis } from '../../src/features/analysis.ts';
import type { Boss, Feature, Pocket, Profile, RoundHole } from '../../src/features/feature.ts';
import type { Vec3 } from '../../src/geometry/vector.ts';
import type { FeatureComparison } from '../../src/inspection/feature-comparison.ts';
import type { Dimension } from '../../src/inspection/feature-dimensions.ts';
import { inWords, place, short, signed } from '../../src/inspection/report-words.ts';

/** The JSON has them all. */
const SHOWN = { ofEachType: 40, ofEachLesserType: 8, comparisons: 4 };
const LESSER_TYPES: Feature['type'][] = ['planar_face', 'chamfer', 'edge_round'];
const STATES: FeatureComparison['state'][] = ['out-of-tolerance', 'partly-cut', 'not-cut', 'in-tolerance'];

/** What `features` prints. */
export function analysisTable({ mesh, regions, features, setups, unreached }: Analysis): string {
  const solid = mesh.volume === null ? 'open' : `watertight, genus ${mesh.genus}, ${short(mesh.volume)} mm³`;
  const offcuts = mesh.offcuts > 0 ? `; loose pieces left out as offcuts: ${mesh.offcuts}` : '';
  const surfaces = tally(regions.map(({ surface }) => surface));
  const setupRows = setups.map((setup, index) => [
    String(index + 1),
    directionName(setup.direction),
    `${(100 * setup.share).toFixed(1)} %`,
    `${setup.regions.length} whole, ${setup.partialRegions.length} in part`,
  ]);
  const hidden = unreached?.area ? [`No listed setup reaches ${short(unreached.area)} mm².`] : [];
  return [
    aligned([
      ['Mesh', `${mesh.triangles.toLocaleString('en')} triangles, ${solid}${offcuts}`],
      ['Regions', [...surfaces].map(([surface, count]) => `${count} ${surface}`).join(', ')],
    ]),
    features.length > 0 ? featureLines(features) : ['No features.'],
    [...aligned([['Setup', 'From', 'Area', 'Regions'], ...setupRows]), ...hidden],
  ]
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

/** A count of each state, and then the worst few of the features that are not as designed. */
export function comparisonLines(comparisons: FeatureComparison[]): string[] {
  if (comparisons.length === 0) return [];
  const worstFirst = comparisons.toSorted((a, b) => STATES.indexOf(a.state) - STATES.indexOf(b.state));
  const counts = [...tally(worstFirst.map(({ state }) => state))].map(
    ([state, count]) => `${count} ${inWords(state)}`,
  );
  const faulty = worstFirst.filter(({ state }) => state !== 'in-tolerance');
  const rows = faulty
    .slice(0, SHOWN.comparisons)
    .map(({ type, position, state, dimensions }) => [
      `  ${type}`,
      place(position),
      inWords(state),
      state === 'not-cut' ? '' : dimensions.map(compared).join(', '),
    ]);
  const rest = faulty.length - rows.length;
  return [
    `Features   ${counts.join(', ')}`,
    ...(rows.length > 0 ? aligned(rows) : []),
    ...(rest > 0 ? [`  ${rest} more, which --json lists`] : []),
  ];
}

function compared({ name, nominal, asCut, difference }: Dimension): string {
  if (asCut === undefined || difference === undefined)
    return nominal === 0 ? `${name} not found` : `${name} ${short(nominal)} not found`;
  return nominal === 0
    ? `${name} ${signed(difference)}`
    : `${name} ${short(nominal)} cut ${asCut.toFixed(3)} (${signed(difference)})`;
}

function featureLines(features: Feature[]): string[] {
  const rows = [['Id', 'Feature', 'Position', 'Axis', 'Sizes, mm']];
  for (const [type, count] of tally(features.map((feature) => feature.type))) {
    const limit = LESSER_TYPES.includes(type) ? SHOWN.ofEachLesserType : SHOWN.ofEachType;
    for (const feature of features.filter((each) => each.type === type).slice(0, limit)) {
      const sizes = sizesOf(feature).filter(Boolean).join(', ');
      rows.push([
        String(features.indexOf(feature)),
        type,
        place(feature.position),
        directionName(feature.axis),
        sizes,
      ]);
    }
    if (count > limit) rows.push(['', type, '', '', `${count - limit} more, which --json lists`]);
  }
  return aligned(rows);
}

function sizesOf(feature: Feature): string[] {
  switch (feature.type) {
    case 'round_hole':
      return holeSizes(feature);
    case 'counterbore_hole':
    case 'countersunk_hole': {
      const [, { diameter, depth, taper }] = feature.holes;
      const widened = taper ? `× ${short(2 * taper.angle)}°` : `× ${short(depth)}`;
      return [`Ø${short(feature.diameter)}`, depthOf(feature), `Ø${short(diameter)} ${widened}`];
    }
    case 'closed_pocket':
    case 'open_pocket':
      return [profileSize(feature.profile), depthOf(feature), ...wallSizes(feature), bossCount(feature)];
    case 'boss':
    case 'outside_profile':
      return [profileSize(feature.profile), `${short(feature.depth)} high`, ...wallSizes(feature)];
    case 'slot': {
      const ends = `ends ${feature.ends.map(({ type }) => type).join(' and ')}`;
      return [`${short(feature.length)} × ${short(feature.width)}`, depthOf(feature), feature.section, ends];
    }
    case 'step':
      return [`${short(feature.width)} wide`, depthOf(feature), bossCount(feature)];
    case 'spherical_cap':
      return [
        `R${short(feature.radius)}`,
        `${short(feature.angle)}° to the rim`,
        feature.concave ? 'concave' : '',
      ];
    case 'planar_face':
      return [`${short(feature.length)} × ${short(feature.width)}`, bossCount(feature)];
    case 'chamfer':
      return [`${short(feature.offset)} × ${short(feature.angle)}°`, `${short(feature.length)} long`];
    case 'edge_round':
      return [`R${short(feature.radius)}`, `${short(feature.length)} long`];
    case 'circular_pattern':
      return [
        copies(feature.members),
        `on Ø${short(feature.diameter)}`,
        `${short(feature.angleStep)}° apart`,
      ];
    case 'rectangular_pattern': {
      const rows =
        feature.rowSpacing === undefined ? '' : `${feature.rows} rows at ${short(feature.rowSpacing)}`;
      return [copies(feature.members), `${feature.columns} columns at ${short(feature.spacing)}`, rows];
    }
    case 'general_pattern':
      return [copies(feature.members)];
  }
}

function holeSizes(hole: RoundHole): string[] {
  const { diameter, taper, through, bottom, tipAngle, bottomRadius } = hole;
  const across = `Ø${short(diameter)}${taper ? ` to Ø${short(taper.finalDiameter)}` : ''}`;
  if (through) return [across, taper ? `${short(hole.depth)} deep` : depthOf(hole)];
  const shape = [
    tipAngle && `${short(tipAngle)}°`,
    `${inWords(bottom)}`,
    bottomRadius && `R${short(bottomRadius)}`,
  ];
  return [across, depthOf(hole), `bottom ${shape.filter(Boolean).join(' ')}`];
}

function depthOf({ depth, through }: { depth: number; through?: boolean }): string {
  return through ? `through ${short(depth)}` : `${short(depth)} deep`;
}

function profileSize({ shape, length, width }: Profile): string {
  if (shape === 'circle') return `Ø${short(width)}`;
  return `${shape === 'general' ? 'within' : shape} ${short(length)} × ${short(width)}`;
}

function wallSizes({ cornerRadius, floorRadius, slope }: Omit<Boss | Pocket, 'type'>): string[] {
  return [
    cornerRadius ? `corners R${short(cornerRadius)}` : '',
    floorRadius ? `floor R${short(floorRadius)}` : '',
    slope ? `draft ${short(slope)}°` : '',
  ];
}

function bossCount({ bosses: { length } }: { bosses: Boss[] }): string {
  return length === 0 ? '' : `${length} boss${length === 1 ? '' : 'es'}`;
}

function copies(members: { diameter: number }[]): string {
  return `${members.length} × Ø${short(members[0].diameter)}`;
}

function directionName(direction: Vec3): string {
  const axis = direction.findIndex((value) => Math.abs(value) > 1 - 1e-6);
  return axis < 0
    ? direction.map((part) => short(part)).join(',')
    : `${direction[axis] > 0 ? '+' : '-'}${'XYZ'[axis]}`;
}

function tally<Key>(keys: Key[]): Map<Key, number> {
  const counts = new Map<Key, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

function aligned(rows: string[][]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
}
