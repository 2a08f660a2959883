import { basename } from 'node:path';
import type { Tool } from '../../cutter/tool.ts';
import { type Box, boxSize } from '../../geometry/box.ts';
import type { Picture } from '../../inspection/picture/picture.ts';
import { short, TOOL_KINDS, whole } from '../../inspection/report-words.ts';
import type { Correction } from '../../setup/correction-schema.ts';
import type { Operation } from '../../setup/operation.ts';
import type { Setup } from '../../setup/setup.ts';
import { workOffsetName } from '../../setup/work-offset-name.ts';
import { type Content, facts, html, table } from './html.ts';
import type { ReportContents } from './report-page.ts';
import { setupDrawing } from './setup-drawing.ts';

/** For each axis: the blank's least side, its middle and its greatest. */
const SIDES = [
  ['left face', 'middle', 'right face'],
  ['front face', 'middle', 'back face'],
  ['bottom', 'middle', 'top'],
];
/** mm. */
const SAME_PLACE = 1e-4;

/** Takes mm to the setup's unit, without naming it. */
type Length = (millimetres: number) => string;

/** What the operator needs at the machine, in the setup's own unit, on a page of its own. */
export function setupSheet({ job, report, picture }: ReportContents, name: string): Content {
  const { setup, machine, program } = job;
  if (!setup) return undefined;
  const { units } = setup;
  const length: Length = (millimetres) => short(millimetres, units);
  const stock = picture?.stock;
  const { cutBounds } = report.program;
  const general = facts([
    ['Machine', machine.name],
    ['Program', program && basename(program)],
    ['Part', setup.part && [basename(setup.part.file), stock?.part && `, ${sizeOf(stock.part, length)}`]],
    ['Material', setup.material],
    ['Stock', stock && blankOf(setup, stock, length)],
    ['Tolerance', setup.part && `± ${length(setup.tolerance)}`],
    [`Zero, ${workOffsetName(setup.workOffset)}`, stock ? zeroOn(stock.blank, length) : 'as in the setup'],
    ['Held', holding(setup, length)],
    ['Lowest cut', cutBounds && `Z${length(cutBounds.min[2])}`],
    ['Correction', setup.correction && correctionWords(setup.correction)],
  ]);
  const used = new Set([...report.tools.map(({ number }) => number), setup.correction?.probe]);
  if (used.has(0)) used.add(setup.tools[0]?.number);
  const tools = setup.tools.filter(({ number }) => used.has(number));
  const { operations } = setup;
  return html`<section id="sheet"><h2>Setup sheet: ${name} <span class="quiet">lengths in ${units === 'mm' ? 'mm' : 'inches'}</span></h2>
${general}${stock && setupDrawing(stock.views, stock.blank, length)}
${tools.length > 0 && html`<h3>Tools</h3>${toolTable(tools, length)}`}
${operations.length > 0 && html`<h3>Operations${program !== undefined && ' in the setup, which the program need not follow'}</h3>${operationTable(operations, length, units === 'mm' ? 'mm' : 'in')}`}</section>`;
}

function sizeOf(box: Box, length: Length): string {
  return boxSize(box).map(length).join(' × ');
}

function blankOf({ stock }: Setup, { blank }: NonNullable<Picture['stock']>, length: Length): string {
  const size = sizeOf(blank, length);
  if (stock && 'mesh' in stock) return `${basename(stock.mesh.file)}, within ${size}`;
  if (stock && 'skin' in stock) return `the part with a skin of ${length(stock.skin)}, within ${size}`;
  if (!stock || !('cylinder' in stock)) return size;
  const { diameter, bore, length: long, axis } = stock.cylinder;
  return `Ø${length(diameter)} × ${length(long)} along ${'XYZ'[axis]}${bore > 0 ? `, bored Ø${length(bore)}` : ''}`;
}

/** Where to touch off. */
function zeroOn({ min, max }: Box, length: Length): Content {
  const words = SIDES.map((sides, axis) => {
    const places = [min[axis], (min[axis] + max[axis]) / 2, max[axis]];
    const side = places.findIndex((coordinate) => Math.abs(coordinate) < SAME_PLACE);
    const touched = side >= 0 ? side : axis === 2 ? 2 : 0;
    return `${sides[touched]} at ${'XYZ'[axis]}${length(places[touched])}`;
  });
  return `the stock's ${words.join(', ')}`;
}

function holding({ workholding, fixtures }: Setup, length: Length): string {
  const ways = [];
  if (workholding && 'vise' in workholding) {
    const { grip, jaws } = workholding.vise;
    ways.push(`in a vise with its jaws along ${jaws.toUpperCase()}, gripping ${length(grip)}`);
  } else if (workholding) {
    const { overcut, holdsAll } = workholding.spoilboard;
    ways.push(
      `on a spoilboard${holdsAll ? ', by tape or a vacuum' : ''}${overcut > 0 ? `, cut into by up to ${length(overcut)}` : ''}`,
    );
  }
  if (fixtures.length > 0) ways.push(`${fixtures.length} fixture${fixtures.length === 1 ? '' : 's'}`);
  return ways.join('; ') || 'not stated';
}

function toolTable(tools: Tool[], length: Length): Content {
  const shapeOf = (tool: Tool): string[] => [
    TOOL_KINDS[tool.type],
    'cornerRadius' in tool ? `R${length(tool.cornerRadius)}` : '',
    'angle' in tool ? `${Number(tool.angle.toFixed(1))}°` : '',
    'tipDiameter' in tool && tool.tipDiameter ? `tip Ø${length(tool.tipDiameter)}` : '',
    'pitch' in tool && tool.pitch ? `pitch ${length(tool.pitch)}` : '',
    tool.leftHand ? 'left-hand' : '',
  ];
  const sizes = [
    ['Diameter', 'diameter'],
    ['Flute length', 'fluteLength'],
    ['Shank', 'shankDiameter'],
    ['Stickout', 'stickout'],
    ['Holder', 'holderDiameter'],
  ] as const;
  return table(tools, [
    { heading: 'Tool', cell: ({ number }) => html`<strong>T${number}</strong>` },
    { heading: 'Kind', cell: (tool) => shapeOf(tool).filter(Boolean).join(', ') },
    { heading: 'Name', cell: ({ name }) => name },
    { heading: 'Flutes', isFigure: true, cell: ({ flutes }) => flutes },
    ...sizes.map(([heading, key]) => ({
      heading,
      isFigure: true,
      cell: (tool: Tool) => tool[key] !== undefined && length(tool[key]),
    })),
  ]);
}

function operationTable(operations: Operation[], length: Length, unit: string): Content {
  const feed = (rate: number): number => Number(Number(length(rate)).toFixed(unit === 'mm' ? 0 : 1));
  const stepover = (operation: Operation): Content => {
    const spacing = 'spacing' in operation ? operation.spacing : operation;
    if ('cusp' in spacing) return `cusp ${length(spacing.cusp)}`;
    if ('engagement' in spacing) return `${whole(spacing.engagement)}°`;
    return 'stepover' in spacing && length(spacing.stepover);
  };
  return table(operations, [
    { heading: 'No.', cell: (operation) => operations.indexOf(operation) + 1 },
    { heading: 'Operation', cell: ({ type }) => type },
    { heading: 'Tool', cell: ({ tool }) => `T${tool.number}` },
    { heading: 'Spindle, rpm', isFigure: true, cell: ({ rpm }) => whole(rpm) },
    { heading: `Feed, ${unit}/min`, isFigure: true, cell: (operation) => feed(operation.feed) },
    {
      heading: 'Stepdown',
      isFigure: true,
      cell: (operation) => 'stepdown' in operation && length(operation.stepdown),
    },
    { heading: 'Stepover', isFigure: true, cell: stepover },
    { heading: 'Leaves', isFigure: true, cell: ({ leave }) => leave !== 0 && length(leave) },
    { heading: 'Coolant', cell: ({ coolant }) => coolant },
  ]);
}

function correctionWords({ maxRounds, probe, findStock }: Correction): string {
  const ofPasses = probe ? `passes probed with T${probe}` : 'passes measured by hand';
  const words = [findStock && `stock found with T${probe}`, maxRounds > 0 && ofPasses];
  return words.filter(Boolean).join('; ') || 'a rest pass only';
}
