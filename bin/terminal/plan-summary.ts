import type { Tool } from '../../src/cutter/tool.ts';
import { shellWord } from '../../src/files/shell-word.ts';
import { describeSize } from '../../src/mesh/part-size.ts';
import { leavesText, type PlannedSetups } from '../../src/planning/plan-setups.ts';

/** What `plan` prints. */
export function planSummary({ part, setups, stockFile }: PlannedSetups): string {
  const sides = setups.map(({ file, side }) => [
    `Wrote ${file}`,
    `  Stock       ${'size' in side.stock ? describeSize(side.stock.size) : 'the first side, turned over'}`,
    `  Holding     ${side.advice}`,
    `  Tools       ${side.tools.map(toolName).join(', ')}`,
    `  Operations  ${side.operations.map(({ type, tool }) => `${type} T${tool.number}`).join(', ')}`,
    `  ${leavesText(side, part.area)}`,
  ]);
  const [first, second] = setups.map(({ file }) => shellWord(file));
  const steps = [
    `run ${first}`,
    ...(stockFile ? [`verify ${first} --stl ${shellWord(stockFile)}`, `run ${second}`] : []),
  ];
  return [
    [`The part is ${describeSize(part.size)}.`],
    ...sides,
    ['Read it through, then:', ...steps.map((step) => `  millbridge ${step}`)],
  ]
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

/** What `plan --json` prints. */
export function planReport({ part, setups, stockFile }: PlannedSetups, warnings: string[]): object {
  const sides = setups.map(({ file, side: { stock, tools, operations, leaves } }) => ({
    file,
    stock: 'size' in stock ? { size: stock.size } : { file: stockFile },
    tools,
    operations: operations.map(({ type, tool }) => ({ type, tool: tool.number })),
    leaves,
  }));
  const findings = warnings.map((message) => ({ kind: 'assumed', severity: 'warning', message }));
  return { version: 1, ok: true, part, setups: sides, findings };
}

function toolName({ number, diameter, type }: Tool): string {
  return `T${number} ${Number(diameter.toFixed(3))} mm ${type}`;
}
