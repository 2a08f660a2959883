import { InputError } from '../files/input-error.ts';
import { clamp } from '../geometry/vector.ts';
import type { Design } from '../inspection/design.ts';
import { type DesignFeatures, designFeatures } from '../inspection/design-features.ts';
import type { Finding } from '../inspection/finding.ts';
import { uncutStock, type Work } from '../inspection/work.ts';
import type { Operation } from '../setup/operation.ts';
import { smallestDiameter, usualResolution } from '../stock/resolution.ts';
import { threadCount } from '../threads/thread-count.ts';
import { adaptive } from './adaptive/adaptive.ts';
import { PathCrew } from './ahead/path-crew.ts';
import { fitArcs } from './arcs/fit-arcs.ts';
import { cutout } from './cutout/cutout.ts';
import { face } from './face.ts';
import { FeedAdapter } from './feeds/adapt-feeds.ts';
import { chamfer } from './finishing/chamfer.ts';
import { contour } from './finishing/contour.ts';
import { pencil } from './finishing/pencil.ts';
import { raster } from './finishing/raster/raster.ts';
import { rest } from './finishing/rest/rest.ts';
import { waterline } from './finishing/waterline/waterline.ts';
import { flats } from './flats.ts';
import { makeHoles } from './holes/make-holes.ts';
import { unmadeHoles } from './holes/unmade-holes.ts';
import { Clearance } from './keep-out/clearance.ts';
import { Site } from './keep-out/site.ts';
import { Limits } from './limits/limits.ts';
import type { OperationContext, Prepared } from './operation-context.ts';
import { PathBuilder } from './path-builder.ts';
import { rough } from './rough/rough.ts';
import { toleranceShares } from './tolerance-shares.ts';
import type { Toolpath } from './toolpath.ts';

/** The stock that guides linking is this much coarser than the one that the dry run checks with. */
const COARSENING = 2;
/** It is not made coarser than this many rays across the smallest tool. */
const RAYS_ACROSS_TOOL = 8;

/** The operations that find their material in the stock's model. */
const CLEARING: Operation['type'][] = ['rough', 'adaptive', 'face', 'flats', 'cutout'];
/** Those whose passes are cut short where the stock is in the way of the shank. */
const ALONG_WALLS: Operation['type'][] = ['raster', 'waterline', 'contour', 'pencil'];

export interface Generated {
  toolpaths: Toolpath[];
  /** What the operations did not do. */
  findings: Finding[];
}

interface Warning {
  finding: Finding;
  stillHolds?: () => boolean;
}

/** Runs a setup's operations in turn, each on the stock that the earlier ones leave. */
export function generateToolpaths(
  work: Work & { design: Design },
  onProgress: (fraction: number) => void = () => {},
): Generated {
  const site = new Site(work, toleranceShares(work.setup).path);
  const ahead = new PathCrew(site.terrain, threadCount());
  try {
    return runOperations(work, site, ahead, onProgress);
  } finally {
    ahead.dismiss();
  }
}

function runOperations(
  work: Work & { design: Design },
  site: Site,
  ahead: PathCrew,
  onProgress: (fraction: number) => void,
): Generated {
  const { setup, design } = work;
  const { operations, machine } = setup;
  const { path: tolerance, arcs: arcTolerance } = toleranceShares(setup);
  // Recognition takes seconds on a large mesh, so it waits until it is asked for.
  const recognised = (): DesignFeatures => designFeatures(design.mesh);
  const stock = uncutStock(work, guideResolution(work), threadCount());
  const common = { work, design, terrain: site.terrain, ahead, recognised, tolerance };
  const warnings = operations.map((): Warning[] => []);
  const waiting = operations.map((operation, index) => {
    const context: OperationContext = {
      ...common,
      clearance: new Clearance(site, operation.tool, operation.leave, tolerance),
      limits: new Limits(operation, work, site.part, recognised),
      path: new PathBuilder(stock, operation, site, machine, tolerance),
      warn: (finding, stillHolds) =>
        warnings[index].push({ finding: warningOf(operation, finding), stillHolds }),
      progress: (fraction) => onProgress((index + fraction) / operations.length),
    };
    return { operation, context, cut: prepared(operation, context) };
  });

  const feeds = new FeedAdapter(work);
  const makesHoles = operations.some(({ type }) => type === 'drill' || type === 'bore');
  const toolpaths: Toolpath[] = [];
  // Each is let go once it is done, with its unfitted moves.
  for (let next = waiting.shift(); next; next = waiting.shift()) {
    const { operation, context, cut } = next;
    const { type, tool, rpm, coolant } = operation;
    const { path, warn } = context;
    cut();
    path.retract();
    const isStockNeeded =
      waiting.length > 0 || makesHoles || warnings.flat().some(({ stillHolds }) => stillHolds);
    if (isStockNeeded) path.updateStock();
    const purpose = CLEARING.includes(type) && operation.leave > 0 ? 'roughing' : 'finishing';
    const moves = feeds.adapt(operation, fitArcs(path.moves, arcTolerance, { arcs: machine.post.arcs }));
    if (moves.length > 0) toolpaths.push({ label: type, tool, rpm, coolant, purpose, moves });
    else if (!operation.ifNeeded) warn({ kind: 'empty-operation', message: 'finds nothing that it can cut' });
  }
  const findings = warnings
    .flat()
    .filter(({ stillHolds }) => stillHolds?.() ?? true)
    .map(({ finding }) => finding);
  if (makesHoles) findings.push(...unmadeHoles(recognised().features, stock, setup));
  return { toolpaths, findings };
}

function warningOf(
  { type, tool, line }: Operation,
  { kind, message, ...place }: Omit<Finding, 'severity'>,
): Finding {
  const name = `${type} with tool ${tool.number} (line ${line} of the setup)`;
  return { kind, severity: 'warning', ...place, message: `${name} ${message}` };
}

function guideResolution({ setup, blank, design }: Work & { design: Design }): number {
  const { operations, file } = setup;
  const tools = operations.map(({ tool }) => tool);
  const usual = usualResolution(blank, { tools });
  // A cutter that could slip between the rays would take material for air.
  const tooThin = operations.find(({ type, tool }) => CLEARING.includes(type) && tool.diameter < 2 * usual);
  if (tooThin) {
    const reason = `tool ${tooThin.tool.number} is too small to rough a stock of this size`;
    throw new InputError(`${reason}; use one of ${2 * usual} mm or more`, { file, line: tooThin.line });
  }
  // A rest pass must see all that the dry run will, and so must a shank that goes down beside a finished wall.
  const needsAllRays = ({ type, tool: { fluteLength = Infinity } }: Operation): boolean =>
    type === 'rest' || (ALONG_WALLS.includes(type) && fluteLength < blank.max[2] - design.floor);
  if (operations.some(needsAllRays)) return usualResolution(blank, setup);
  return clamp(smallestDiameter(tools) / RAYS_ACROSS_TOOL, usual, COARSENING * usual);
}

function prepared(operation: Operation, context: OperationContext): Prepared {
  switch (operation.type) {
    case 'rough':
      return rough(operation, context);
    case 'raster':
      return raster(operation, context);
    case 'waterline':
      return waterline(operation, context);
    case 'pencil':
      return pencil(operation, context);
    case 'face':
      return () => face(operation, context);
    case 'flats':
      return () => flats(operation, context);
    case 'adaptive':
      return () => adaptive(operation, context);
    case 'cutout':
      return () => cutout(operation, context);
    case 'contour':
      return () => contour(operation, context);
    case 'rest':
      return () => rest(operation, context);
    case 'chamfer':
      return () => chamfer(operation, context);
    case 'drill':
    case 'bore':
      return () => makeHoles(operation, context);
  }
}
