import { normalize, type Vec3 } from '../geometry/vector.ts';
import { FEATURE_TYPES } from '../setup/feature-types.ts';
import type { Feature } from './feature.ts';
import { findForms } from './forms/find-forms.ts';
import type { Form } from './forms/form.ts';
import { findBlank } from './graph/blank.ts';
import type { Face } from './graph/face.ts';
import { RegionGraph } from './graph/region-graph.ts';
import { bossesOn } from './kinds/bosses.ts';
import { findChamfers } from './kinds/chamfers.ts';
import { findCompoundHoles } from './kinds/compound-holes.ts';
import { findEdgeRounds, standsOnFloor } from './kinds/edge-rounds.ts';
import { findHoles } from './kinds/holes.ts';
import { findOutsideProfile } from './kinds/outside-profile.ts';
import { findPatterns } from './kinds/patterns.ts';
import { asPlanarFace, findPlanarFaces } from './kinds/planar-faces.ts';
import { asPocket } from './kinds/pockets.ts';
import { asSlot } from './kinds/slots.ts';
import { findSphericalCaps } from './kinds/spherical-caps.ts';
import { asStep } from './kinds/steps.ts';
import { type Part, take } from './part.ts';
import type { Segmentation } from './region.ts';

export interface RecogniseOptions {
  /** Where the tool comes from. A feature that could be cut from several sides is then taken from this one. */
  direction?: Vec3;
}

/**
 * The machining features of a design or of cut stock, by type and then by position. The holes of a compound
 * or a pattern and the bosses on a floor are also in the list by themselves, as the same objects.
 */
export function recognise(segmentation: Segmentation, { direction }: RecogniseOptions = {}): Feature[] {
  const graph = new RegionGraph(segmentation);
  const part: Part = {
    graph,
    blank: findBlank(graph),
    direction: direction && normalize(direction),
    taken: new Set(),
  };
  const faceOf = ({ regions }: Feature): Face => graph.faces[regions[0]];

  const holes = findHoles(part).sort(inOrder);
  const compounds = findCompoundHoles(graph, holes);
  const caps = findSphericalCaps(part);
  const candidates = [...findChamfers(part), ...findEdgeRounds(part)];
  const forms = findForms(part, new Set(candidates.map(faceOf).filter((face) => !standsOnFloor(face))));
  const transitions = candidates.filter((feature) => !part.taken.has(faceOf(feature)));
  const outside = findOutsideProfile(part);
  take(part, transitions.map(faceOf));

  return [
    ...holes,
    ...compounds,
    ...caps,
    ...forms.flatMap((form) => featuresOfForm(part, form)),
    ...transitions,
    ...outside,
    ...findPlanarFaces(part),
    ...findPatterns(holes, compounds, 2 * graph.tolerance),
  ].sort(inOrder);
}

function featuresOfForm(part: Part, form: Form): Feature[] {
  const { graph } = part;
  const bosses = bossesOn(graph, form).sort(inOrder);
  if (form.formClass === 'protrusion') return [asPlanarFace(part, form.floor, bosses), ...bosses];
  const straight =
    form.formClass === 'channel' ? (asStep(graph, form, bosses) ?? asSlot(graph, form)) : undefined;
  return [straight ?? asPocket(graph, form, bosses), ...bosses];
}

/** From the top down, then by Y and X, to the nearest 0.01 mm. */
function inOrder(a: Feature, b: Feature): number {
  const keys = ({ type, position: [x, y, z] }: Feature): number[] =>
    [FEATURE_TYPES.indexOf(type), -z, y, x].map((key) => Math.round(100 * key));
  const others = keys(b);
  return (
    keys(a)
      .map((key, index) => key - others[index])
      .find((difference) => difference !== 0) ?? 0
  );
}
