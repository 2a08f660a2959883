import type { Tool } from '../../../cutter/tool.ts';
import type { Units } from '../../../geometry/units.ts';
import { inWords, short, TOOL_KINDS } from '../../../inspection/report-words.ts';
import type { OpenJob } from '../../protocol/console-state.ts';
import { UNIT_SIGNS } from './figures.ts';

/** Such as "6 mm flat end mill, rougher". */
export function toolWords({ diameter, type, name }: Tool, units: Units): string {
  return `${short(diameter, units)} ${UNIT_SIGNS[units]} ${TOOL_KINDS[type]}${name ? `, ${name}` : ''}`;
}

export function toolName(number: number, job: OpenJob | undefined): string {
  if (number === 0) return "the program's first tool";
  const tool = job?.tools.find((each) => each.number === number);
  return job && tool ? `tool ${number} (${toolWords(tool, job.units)})` : `tool ${number}`;
}

export function baseName(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Such as "Rapid cut" for `rapid-cut`. */
export function titleOf(key: string): string {
  return capitalised(inWords(key));
}
