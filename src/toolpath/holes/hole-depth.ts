import { Cutter } from '../../cutter/cutter.ts';
import { DropCutter } from '../../cutter/drop-cutter.ts';
import type { Tool } from '../../cutter/tool.ts';
import { HOLDER_CLEARANCE } from '../../cutter/tool-drop.ts';
import { widerParts } from '../../cutter/tool-parts.ts';
import type { Vec2, Vec3 } from '../../geometry/vector.ts';
import { millimetres, rounded, roundedPoint } from '../../inspection/finding.ts';
import type { BoreOperation, DrillOperation } from '../../setup/operation.ts';
import type { Stock } from '../../stock/stock.ts';
import { Clearance } from '../keep-out/clearance.ts';
import type { OperationContext } from '../operation-context.ts';
import { holeName, type UprightHole } from './design-holes.ts';

/** mm by which a tool's full diameter goes past the end of a through hole. */
const BREAK_THROUGH = 0.3;
/** mm. Heights of the stock are found this closely, erring upwards. */
const PRECISION = 0.01;

/** What stops a tool, as a message has it, and at what height of its tip. */
interface Stop {
  cause: string;
  z: number;
}

/** The top of the stock within `radius` of an axis, or -Infinity where there is none. */
export function stockTop(stock: Stock, [x, y]: Vec2, radius: number): number {
  const disc = Cutter.cylinder(radius);
  const meets = (z: number): boolean => {
    const tip: Vec3 = [x, y, z];
    return stock.obstacle(disc, { from: tip, to: tip }) !== undefined;
  };
  let [low, high] = [stock.box.min[2], stock.box.max[2]];
  if (!meets(low)) return -Infinity;
  while (high - low > PRECISION) {
    const middle = (low + high) / 2;
    if (meets(middle)) low = middle;
    else high = middle;
  }
  return high;
}

/** The top of all that a tool will cut or rub on. Material can stand unseen between the stock's rays. */
export function rimOf(stock: Stock, centre: Vec2, tool: Tool): number {
  return stockTop(stock, centre, tool.diameter / 2 + stock.resolution);
}

/** Where the tip would finish a hole if nothing stopped it. In a blind one, only the design does. */
export function fullDepth({ feature, bottom }: UprightHole, tool: Tool): number {
  return feature.through ? bottom - Cutter.of(tool).shoulderHeight - BREAK_THROUGH : -Infinity;
}

/**
 * How low the tip goes on a hole's axis, on its way to `wanted`. `tool` is the solid that is swept, and must fit
 * between the hole's facets. It stays `leave` above the design. Whatever else keeps it from its work is a warning.
 */
export function reachableDepth(
  hole: UprightHole,
  tool: Tool,
  wanted: number,
  { leave, breakThrough }: DrillOperation | BoreOperation,
  context: OperationContext,
): number {
  const { design, limits, work } = context;
  const { centre, feature } = hole;
  const cutter = Cutter.of(tool);
  const onDesign = new DropCutter(design.tree, cutter).drop(...centre, -Infinity) + leave;
  // A blind hole is meant to end on the design.
  const free = Math.max(
    wanted,
    limits.heights[0],
    wanted === -Infinity || !feature.through ? onDesign : -Infinity,
  );
  const stops = [{ cause: 'the design is in the way', z: onDesign }, ...stopsOf(centre, tool, context)];
  if (!breakThrough) {
    const cause = 'the stock ends there; where there is room below it, set breakThrough: true';
    stops.push({ cause, z: context.clearance.site.seat });
  }
  const [stop] = stops.sort((one, other) => other.z - one.z);

  // The breakthrough may be cut short at no loss.
  const needed = feature.through ? Math.max(free, hole.bottom - cutter.shoulderHeight) : free;
  const short = stop.z - needed;
  if (short > work.setup.tolerance) {
    context.warn({
      kind: 'not-cut',
      at: roundedPoint([...centre, stop.z]),
      amount: rounded(short),
      message: `stops ${millimetres(short)} short in ${holeName(feature)}: ${stop.cause}`,
    });
  }
  return Math.max(free, stop.z);
}

function stopsOf(
  centre: Vec2,
  tool: Tool,
  { clearance: { site }, path: { stock }, tolerance }: OperationContext,
): Stop[] {
  const clearance = new Clearance(site, tool, 0, tolerance);
  const overStock = widerParts(tool).map(
    ({ shape, height }) =>
      stockTop(stock, centre, shape.radius + HOLDER_CLEARANCE) + HOLDER_CLEARANCE - height,
  );
  // A reamer follows a drill, and is made to go deeper than its flutes if its shank is thinner.
  const isNecked = tool.type === 'reamer' && (tool.shankDiameter ?? Infinity) < tool.diameter;
  const flutes = isNecked ? Infinity : (tool.fluteLength ?? Infinity);
  return [
    { cause: 'the workholding is in the way', z: clearance.throughFloorAt(...centre) },
    { cause: 'its flutes are too short', z: rimOf(stock, centre, tool) - flutes },
    {
      cause: 'its holder or shank would hit',
      z: Math.max(clearance.lowestTip(...centre, -Infinity), ...overStock),
    },
  ];
}
