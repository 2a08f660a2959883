import { Cutter } from '../cutter/cutter.ts';
import type { Tool } from '../cutter/tool.ts';
import { HOLDER_CLEARANCE } from '../cutter/tool-drop.ts';
import { widerParts } from '../cutter/tool-parts.ts';
import type { Feature } from '../features/feature.ts';
import type { Blank } from './blank.ts';
import { type Drilling, isMilledAnyway, matchDrills, spotDrillFor } from './choose-drills.ts';
import { chooseMills, isEndMill, type Mills } from './choose-mills.ts';
import type { PlannedOperation } from './side.ts';
import { kindOf, type Patch, type Survey } from './survey.ts';

/** Of the tolerance. The path may stray by another fifth. */
const CUSP_SHARE = 0.5;
/** In diameters. A shallower part is cleared as quickly in rings. */
const ADAPTIVE_DEPTH = 2;
/** mm. */
const LAST_LAYER = 1;

/** What one side has to cut, and with what. */
export interface Task {
  /** A `flipped` block has its carrier on top. */
  kind: Blank['kind'] | 'flipped';
  patches: Patch[];
  features: Feature[];
  tools: Tool[];
  survey: Survey;
}

/** The operations that cut a task's patches, and the patches that they leave. */
export function sequenceFor(task: Task): { operations: PlannedOperation[]; left: Patch[] } {
  const { kind, features, tools, survey } = task;
  const matches = matchDrills(tools, features, task.patches, survey);
  const withoutDrilled = (drillings: Drilling[]): Patch[] => {
    const drilled = new Set(drillings.flatMap(({ patches }) => patches));
    return task.patches.filter((patch) => !drilled.has(patch));
  };
  const mills = chooseMills(tools, withoutDrilled(matches), survey, kind === 'flipped');
  const drillings = matches.filter((match) => !isMilledAnyway(match, mills.clearers, survey));
  const patches = withoutDrilled(drillings);
  const milled = survey.within([...mills.clearers, ...mills.balls], patches);

  const [rougher, ...smaller] = mills.clearers;
  const hasSlopes = !isEndMill(rougher) || milled.some((patch) => kindOf(patch) === 'slope');
  const first = clearing(rougher, milled, task, true);
  // An end mill that fits a hole would take it before its drill came.
  const drillsLead = drillings.some(({ tool }) => tool.diameter > rougher.diameter);
  const spotDrill = drillsLead ? undefined : spotDrillFor(drillings, tools, features, survey);
  const drills = drilling(drillings, spotDrill, kind);
  const cusp = CUSP_SHARE * survey.tolerance;
  const isOnlyFaced = isEndMill(rougher) && patches.every((patch) => survey.isOnTop(patch));
  const operations = [
    ...(drillsLead ? [...drills, ...first] : [...first, ...drills]),
    ...smaller.flatMap((tool) => clearing(tool, milled, task, false)),
    ...(hasSlopes ? surfacing(mills, cusp) : []),
    ...(isOnlyFaced ? [] : resting(mills, cusp, survey)),
  ];
  const left = survey.beyond([...mills.clearers, ...mills.balls], patches);
  if (kind !== 'sheet') return { operations, left };
  const inside = operations.map((operation) => ({ ...operation, isInside: operation.type !== 'drill' }));
  const tool = mills.clearers.at(-1) ?? rougher;
  return { operations: [...inside, { type: 'cutout', tool, purpose: 'the outline, on tabs' }], left };
}

function drilling(
  drillings: Drilling[],
  spotDrill: Tool | undefined,
  kind: Task['kind'],
): PlannedOperation[] {
  const drills = drillings.map(({ tool, holes }): PlannedOperation => {
    const count = holes.length === 1 ? 'one hole' : `${holes.length} holes`;
    // A block has its carrier for the point to go into.
    return kind === 'sheet' && holes.some(({ feature }) => feature.through)
      ? { type: 'drill', tool, keys: { breakThrough: true }, purpose: `${count}, into the spoilboard` }
      : { type: 'drill', tool, purpose: count };
  });
  if (!spotDrill) return drills;
  return [
    { type: 'drill', tool: spotDrill, keys: { ifNeeded: true }, purpose: 'spots for the drills' },
    ...drills,
  ];
}

/** An end mill roughs all that it can, and then finishes the floors and walls that it reaches. */
function clearing(
  tool: Tool,
  patches: Patch[],
  { kind, survey }: Task,
  isFirst: boolean,
): PlannedOperation[] {
  const own = survey.within([tool], patches);
  const isTop = (patch: Patch): boolean => survey.isOnTop(patch);
  const flats = isEndMill(tool) ? own.filter((patch) => kindOf(patch) === 'flat') : [];
  const faces = isFirst && kind !== 'sheet' && flats.some(isTop);
  const facing: PlannedOperation[] = faces ? [{ type: 'face', tool, purpose: 'the top' }] : [];
  const roughing = isFirst ? bulk(tool, kind, survey) : [roughingAfter(tool, 'what the larger tool left')];
  const operations =
    isFirst && kind === 'flipped' && isEndMill(tool)
      ? [...carrierRemoval(tool), ...facing]
      : [...facing, ...(faces && patches.every(isTop) ? [] : roughing)];
  if (flats.some((patch) => !isTop(patch)))
    operations.push({
      type: 'flats',
      tool,
      keys: isFirst ? {} : { ifNeeded: true },
      purpose: 'floors to size',
    });
  if (isEndMill(tool) && own.some((patch) => kindOf(patch) === 'wall'))
    operations.push({ type: 'contour', tool, keys: { ifNeeded: true }, purpose: 'walls to size' });
  return operations;
}

/** Deep cuts need flutes as long as the part is deep, and a firmer hold than a flipped part has. */
function bulk(tool: Tool, kind: Task['kind'], { blank, design }: Survey): PlannedOperation[] {
  const depth = blank.max[2] - design.floor;
  const isDeep = depth >= ADAPTIVE_DEPTH * tool.diameter && depth <= (tool.fluteLength ?? 0);
  if (kind !== 'block' || !isEndMill(tool) || !isDeep)
    return [
      {
        type: 'rough',
        tool,
        keys: { adaptFeed: true, ...(kind === 'sheet' && { ifNeeded: true }) },
        purpose: 'the bulk',
      },
    ];
  return [
    { type: 'adaptive', tool, purpose: 'the bulk, in deep cuts' },
    roughingAfter(tool, 'its stairs, and narrow places'),
  ];
}

/** Faced right through, a carrier would drop what hangs from it beside the part. So its last layer is roughed. */
function carrierRemoval(tool: Tool): PlannedOperation[] {
  return [
    { type: 'face', tool, keys: { leave: LAST_LAYER }, purpose: 'most of what held the first side' },
    { type: 'rough', tool, purpose: 'its rim, and the bulk' },
  ];
}

function roughingAfter(tool: Tool, purpose: string): PlannedOperation {
  return { type: 'rough', tool, keys: { ifNeeded: true }, purpose };
}

/** The first ball finishes the slopes. A flat end would raster them very slowly, and leaves them to `rest`. */
function surfacing({ clearers, balls }: Mills, cusp: number): PlannedOperation[] {
  const tool = balls[0] ?? clearers[clearers.length - 1];
  if (isEndMill(tool)) return [];
  const passes: PlannedOperation[] = [
    { type: 'waterline', tool, keys: { cusp, ifNeeded: true }, purpose: 'steep slopes' },
    { type: 'raster', tool, keys: { cusp, ifNeeded: true }, purpose: 'gentle slopes' },
  ];
  if (clearers.some(({ diameter }) => diameter <= tool.diameter)) return passes;
  return [roughingAfter(tool, 'what the larger tool left'), ...passes];
}

/** Each mill takes what only it can reach, unless a smaller one of its kind goes everywhere that it does. */
function resting({ clearers, balls }: Mills, cusp: number, survey: Survey): PlannedOperation[] {
  const tools = [...new Set([...balls, ...clearers.toReversed()])];
  const depth = survey.blank.max[2] - survey.design.floor;
  const goesEverywhere = (tool: Tool): boolean =>
    survey.lowestTip(tool) <= survey.design.floor &&
    widerParts(tool).every(({ height }) => height - HOLDER_CLEARANCE >= depth);
  const outdoes = (one: Tool, other: Tool): boolean =>
    one.type === other.type &&
    one.diameter < other.diameter &&
    Cutter.of(one).cornerRadius <= Cutter.of(other).cornerRadius &&
    goesEverywhere(one);
  return tools
    .filter((tool) => !tools.some((other) => outdoes(other, tool)))
    .map((tool) => ({
      type: 'rest',
      tool,
      keys: { cusp, ifNeeded: true },
      purpose: 'corners and narrow places',
    }));
}

export function toolsOf(operations: PlannedOperation[]): Tool[] {
  return [...new Set(operations.map(({ tool }) => tool))];
}
