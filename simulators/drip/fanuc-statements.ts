import { MACRO_GRAMMAR } from '../../postprocessors/fanuc/language/expressions.ts';
import type { MacroVariables } from '../../postprocessors/fanuc/language/variables.ts';
import { ExpressionParser } from '../../src/gcode/flow/expression-parser.ts';
import { attempt, ProgramFault } from '../../src/gcode/flow/program-fault.ts';
import type { StatementEffect, StatementRunner } from './measuring-statements.ts';

const SKIP_POSITION = 5061;
const ASSIGNMENT = /^(?:IF(\[.*\])THEN)?#(\d+)=(.+)$/;
const PRINTED_VARIABLE = /#(\d+)\[(\d)(\d)\]/g;

/** Assignments, `IF .. THEN`, #3000 and DPRNT. Like some real ones, this control leaves the tool length in #5063. */
export function fanucStatements(): StatementRunner {
  const values = new Map<number, number>();
  const variables = { read: (number: number) => values.get(number) ?? null } as MacroVariables;
  let isOpen = false;

  function evaluate(text: string): number {
    const parser = new ExpressionParser(text, MACRO_GRAMMAR);
    const expression = parser.expression();
    parser.expectEnd();
    return expression(variables) ?? 0;
  }

  function assign([, condition, number, value]: RegExpExecArray): StatementEffect {
    if (condition !== undefined && !evaluate(condition)) return {};
    if (number === '3000') return { alarm: `macro alarm ${3000 + evaluate(value)}` };
    values.set(Number(number), evaluate(value));
    return {};
  }

  function print(format: string): StatementEffect {
    if (!isOpen) return { alarm: 'DPRNT needs a POPEN before it' };
    const filled = format.replace(PRINTED_VARIABLE, (_, number, whole, decimals) => {
      const value = values.get(Number(number)) ?? 0;
      const digits = Math.abs(value).toFixed(Number(decimals));
      return (value < 0 ? '-' : ' ') + digits.padStart(Number(whole) + 1 + Number(decimals));
    });
    return { print: filled.replaceAll('*', ' ') };
  }

  return (text, { position: [x, y, z], toolLength }) => {
    for (const [axis, value] of [x, y, z + toolLength].entries()) values.set(SKIP_POSITION + axis, value);
    if (text === 'POPEN' || text === 'PCLOS') {
      isOpen = text === 'POPEN';
      return {};
    }
    if (text.startsWith('DPRNT[')) return print(text.slice('DPRNT['.length, -1));
    const assignment = ASSIGNMENT.exec(text);
    const effect = assignment ? attempt(() => assign(assignment)) : undefined;
    return effect instanceof ProgramFault ? { alarm: effect.message } : effect;
  };
}
