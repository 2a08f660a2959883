import { basename, dirname, relative, resolve, sep } from 'node:path';
import { stringify } from 'yaml';
import type { Tool } from '../cutter/tool.ts';
import { shellWord } from '../files/shell-word.ts';
import type { Vec3 } from '../geometry/vector.ts';
import type { PartUnits } from '../mesh/mesh-format.ts';
import { describeSize } from '../mesh/part-size.ts';
import { machineNames } from '../setup/load-machine.ts';
import type { Machine } from '../setup/machine.ts';
import { drillingSpeedsFor, MATERIALS, type MaterialName, speedsFor } from '../setup/materials.ts';
import type { Placement, PlannedOperation, Side } from './side.ts';

/** What a setup file says beside its side. Paths are as the user gave them. */
export interface SetupFacts {
  setupFile: string;
  part: { file: string; units?: PartUnits; scale?: Vec3 };
  machine: Machine;
  /** A profile's name, or the path of a machine file. */
  machineName: string;
  material: MaterialName;
  tolerance: number;
  /** The setup before this one, and the stock that it leaves. */
  earlier?: { setupFile: string; result: string };
  /** Lines for the head of the file. */
  notes: string[];
}

const TOOL_KEYS = [
  ...['number', 'type', 'name', 'diameter', 'cornerRadius', 'angle', 'tipDiameter', 'flutes'],
  ...['fluteLength', 'shankDiameter', 'stickout', 'holderDiameter'],
];

/** A side as a setup file, with comments. */
export function setupText(side: Side, facts: SetupFacts): string {
  const { machineName, material, tolerance, notes } = facts;
  const isProfile = machineNames().includes(machineName.toLowerCase());
  const sections = [
    [
      ...notes.map(comment),
      'version: 1',
      'units: mm # of every length and feed in this file',
      `machine: ${isProfile ? machineName.toLowerCase() : pathText(machineName, facts, './')}`,
      `material: ${material} # gives the feeds and speeds`,
      `tolerance: ${flow(tolerance)} # the deviation from the design that is accepted`,
    ],
    partLines(side, facts),
    stockLines(side, facts),
    holdingLines(side),
    [
      'tools: # check each length against the real tool',
      ...side.tools.map((tool) => `  - ${toolText(tool)}`),
    ],
    operationLines(side, facts),
  ];
  return `${sections.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

function partLines(side: Side, facts: SetupFacts): string[] {
  const { file, units = 'mm', scale } = facts.part;
  const isEven = scale?.every((factor) => factor === scale[0]);
  return [
    'part:',
    `  file: ${pathText(file, facts)} # relative to this file`,
    ...(units === 'mm' ? [] : [`  units: ${units}`]),
    ...(scale ? [`  scale: ${isEven ? scale[0] : `[${scale.join(', ')}]`}`] : []),
    ...placementLines(side.part),
  ];
}

function placementLines({ rotate, translate }: Placement): string[] {
  return Object.entries({ rotate, translate })
    .filter(([, values]) => values.some((value) => flow(value) !== '0'))
    .map(([key, values]) => `  ${key}: ${flow(values)}`);
}

function stockLines({ stock }: Side, facts: SetupFacts): string[] {
  if ('margin' in stock) {
    const { sides, top, bottom } = stock.margin;
    return [
      comment(`Cut the stock to ${describeSize(stock.size)}.`),
      'stock:',
      `  margin: ${flow({ left: sides, right: sides, front: sides, back: sides, top, bottom })}`,
      comment(
        "Touch off X and Y on the stock's left and front, and Z on what it stands on, which is never cut.",
      ),
      'origin: bottom-front-left',
    ];
  }
  const { setupFile = '', result = '' } = facts.earlier ?? {};
  return [
    comment('What the first side leaves, turned over front to back. Write that file after any change to it:'),
    comment(`  millbridge verify ${shellWord(basename(setupFile))} --stl ${shellWord(basename(result))}`),
    'stock:',
    `  file: ${pathText(result, facts)}`,
    ...placementLines(stock.earlier),
    comment(
      "Touch off X and Y on the part's machined left and front, below the rim, and Z on what it stands on.",
    ),
    'origin: model',
  ];
}

function holdingLines({ advice, workholding, jaws }: Side): string[] {
  const lines = [comment(advice)];
  if (workholding && 'vise' in workholding) lines.push(`workholding: ${flow(workholding)}`);
  else if (workholding) {
    const { overcut, holdsAll } = workholding.spoilboard;
    lines.push(`workholding: ${flow({ spoilboard: holdsAll ? { holdsAll } : { overcut } })}`);
  }
  return jaws ? [...lines, 'fixtures:', ...jaws.map((box) => `  - box: ${flow(box)}`)] : lines;
}

function toolText(tool: Tool): string {
  const place = ([key]: [string, unknown]): number => TOOL_KEYS.indexOf(key);
  return flow(Object.fromEntries(Object.entries(tool).sort((one, other) => place(one) - place(other))));
}

function operationLines({ operations, outline }: Side, facts: SetupFacts): string[] {
  const anchored = operations.find(({ isInside }) => isInside);
  const corners = outline?.map((corner) => corner.map((length) => Number(length.toFixed(2))));
  const lines = operations.flatMap((operation) => {
    const { type, tool, keys, isInside } = operation;
    const stated = flow({ type, tool: tool.number, ...keys });
    const remark = `# ${operation.purpose}; ${speedsText(operation, facts)}`;
    if (!isInside) return [`  - ${stated} ${remark}`];
    const open = stated.replace(/ }$/, ', boundary:');
    if (operation !== anchored) return [`  - ${open} *outline } ${remark}`];
    return [`  - ${open} ${remark}`, `      &outline ${flow(corners)} }`];
  });
  return ['operations: # add rpm or feed to any of them to set your own', ...lines];
}

function speedsText({ type, tool }: PlannedOperation, { material, machine }: SetupFacts): string {
  const { rpm, feed } = (type === 'drill' ? drillingSpeedsFor : speedsFor)(
    tool,
    MATERIALS[material],
    machine,
    {},
  );
  return `${rpm} rpm, ${feed} mm/min`;
}

/** A value on one line. Text is always quoted unless it is a plain word, so that no name can read as YAML. */
function flow(value: unknown): string {
  if (typeof value === 'number') return String(Number(value.toFixed(6)) + 0);
  if (typeof value === 'string') return scalar(value);
  if (Array.isArray(value)) return `[${value.map(flow).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  const pairs = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{ ${pairs.map(([key, item]) => `${key}: ${flow(item)}`).join(', ')} }`;
}

function scalar(text: string): string {
  const isPlain = /^[\w./-]+$/.test(text) && stringify(text) === `${text}\n`;
  return isPlain ? text : JSON.stringify(text);
}

/** From the setup's folder. `lead` goes before a bare name. */
function pathText(file: string, { setupFile }: SetupFacts, lead = ''): string {
  const path = relative(dirname(resolve(setupFile)), resolve(file)).replaceAll(sep, '/');
  return scalar(path.includes('/') ? path : lead + path);
}

function comment(text: string): string {
  return `# ${text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, '\ufffd')}`;
}
