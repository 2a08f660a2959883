import { InputError } from '../../src/files/input-error.ts';
import { writeOutputs } from '../../src/files/write-output.ts';
import { boundsOf, boxSize } from '../../src/geometry/box.ts';
import { needlessUnits, type PartUnits, statesUnit } from '../../src/mesh/mesh-format.ts';
import { oddSizeWarning } from '../../src/mesh/part-size.ts';
import { readMesh } from '../../src/mesh/read-mesh.ts';
import { type PlanOptions, planSetups, USUAL_MATERIAL } from '../../src/planning/plan-setups.ts';
import { TOOL_LIBRARY } from '../../src/planning/tool-list.ts';
import { checkOutput } from '../../src/session/folder/check-output.ts';
import { loadMachine } from '../../src/setup/load-machine.ts';
import { EXIT } from '../failure.ts';
import { askUnits } from '../terminal/ask-units.ts';
import { planReport, planSummary } from '../terminal/plan-summary.ts';
import { printJson, printMessage, printResult } from '../terminal/print.ts';

interface PlanFlags extends PlanOptions {
  output: string;
  machine: string;
  json?: boolean;
}

export async function plan(file: string, flags: PlanFlags): Promise<number> {
  const { output } = flags;
  if (!/.\.ya?ml$/i.test(output))
    throw new InputError('a plan is written as YAML: end the name in .yaml', { file: output });
  const machine = loadMachine(flags.machine);
  const inputs = [file, flags.tools ?? TOOL_LIBRARY, ...(machine.file ? [machine.file] : [])];
  checkOutput(output, inputs);

  const warnings: string[] = [];
  const warn = (warning: string): void => {
    warnings.push(warning);
    printMessage(`warning: ${warning}`);
  };
  const units = await unitsOf(file, flags, warn);
  if (!flags.material) warn(`feeds and speeds are for ${USUAL_MATERIAL}; --material names another`);
  const planned = planSetups(file, output, { ...flags, units });
  for (const setup of planned.setups) checkOutput(setup.file, inputs);
  // The machined stock is written later, by a command that is suggested here.
  if (planned.stockFile) checkOutput(planned.stockFile, inputs);
  writeOutputs(planned.setups.map((setup) => ({ file: setup.file, chunks: [setup.text] })));
  if (flags.json) printJson(planReport(planned, warnings));
  else printResult(planSummary(planned));
  return EXIT.done;
}

async function unitsOf(
  file: string,
  { units, scale: factors }: PlanFlags,
  warn: (warning: string) => void,
): Promise<PartUnits | undefined> {
  const needless = needlessUnits(file, units);
  if (needless) warn(needless);
  if (statesUnit(file)) return undefined;
  if (units) return units;
  const size = boxSize(boundsOf(readMesh(file, { scale: factors }).vertices));
  const warning = oddSizeWarning(size, '--units');
  if (!warning) return 'mm';
  if (process.stdin.isTTY && process.stderr.isTTY) return askUnits(size);
  warn(warning);
  return 'mm';
}
