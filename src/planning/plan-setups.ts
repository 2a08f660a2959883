import { basename, format, parse } from 'node:path';
import { shellWord } from '../files/shell-word.ts';
import { scale, type Vec3 } from '../geometry/vector.ts';
import { type PartUnits, unitScale } from '../mesh/mesh-format.ts';
import { describeSize } from '../mesh/part-size.ts';
import { loadMachine } from '../setup/load-machine.ts';
import type { MaterialName } from '../setup/materials.ts';
import { planPart } from './plan.ts';
import { setupText } from './setup-text.ts';
import type { Side } from './side.ts';
import { libraryTools, loadToolList, renumbered } from './tool-list.ts';

export const USUAL_MATERIAL = 'aluminium';

/** As the flags of `millbridge plan`, with the same defaults. */
export interface PlanOptions {
  /** A profile's name, or the path of a machine file. */
  machine?: string;
  /** The path of a file with a `tools:` list. */
  tools?: string;
  material?: MaterialName;
  units?: PartUnits;
  scale?: Vec3;
  /** From the part to the spindle, in the file's coordinates. */
  direction?: Vec3;
  /** mm. */
  tolerance?: number;
}

export interface PlannedSetups {
  /** Its size in mm and its area in mm², as it lies on the first side. */
  part: { size: Vec3; area: number; direction: Vec3 };
  /** One for each side. `text` is to be written to `file`, as its paths are relative to that. */
  setups: {
    file: string;
    text: string;
    /** @internal */
    side: Side;
  }[];
  /** Where a second side expects the first one's machined stock, as an STL file. */
  stockFile?: string;
}

/** Plans a design, and returns the setup files for it, of which `output` is the first. It writes nothing. */
export function planSetups(design: string, output: string, options: PlanOptions = {}): PlannedSetups {
  const { machine: machineName = 'grbl-router', material = USUAL_MATERIAL, tolerance = 0.05 } = options;
  const { units, direction } = options;
  const machine = loadMachine(machineName);
  const tools = options.tools === undefined ? libraryTools(machine) : loadToolList(options.tools);
  const factors = scale(options.scale ?? [1, 1, 1], unitScale(design, units));
  const { sides, ...part } = planPart({ file: design, scale: factors, direction, machine, tools, tolerance });

  const { dir, name, ext } = parse(output);
  const second = format({ dir, name: `${name}-side-2`, ext });
  const result = sides.length > 1 ? format({ dir, name: `${name}-side-1`, ext: '.stl' }) : undefined;
  const setups = (options.tools === undefined ? renumbered(sides) : sides).map((side, index) => {
    const file = index === 0 ? output : second;
    const notes = [
      `A plan for ${basename(design)}, ${describeSize(part.size)}. Read it through, then:`,
      `  millbridge run ${shellWord(basename(file))}`,
      leavesText(side, part.area),
      ...(index + 1 < sides.length ? [`The other side is in ${basename(second)}.`] : []),
    ];
    const text = setupText(side, {
      setupFile: file,
      part: { file: design, units, scale: options.scale },
      machine,
      machineName,
      material,
      tolerance,
      earlier: result === undefined ? undefined : { setupFile: output, result },
      notes,
    });
    return { file, text, side };
  });
  return { part, setups, stockFile: result };
}

export function leavesText({ leaves, operations }: Side, area: number): string {
  const amount = (part: number): string =>
    `${Number(part.toPrecision(2))} mm² (${Number(((100 * part) / area).toPrecision(2))} %)`;
  const parts = [
    ...(leaves.facingAway > 0 ? [`about ${amount(leaves.facingAway)} that is hidden from above`] : []),
    ...(leaves.outOfReach > 0 ? [`about ${amount(leaves.outOfReach)} that these tools cannot reach`] : []),
    ...(operations.some(({ type }) => type === 'cutout') ? ['tabs to cut off by hand'] : []),
  ];
  return parts.length > 0 ? `It leaves ${parts.join(', and ')}.` : 'No face was found that it leaves uncut.';
}
