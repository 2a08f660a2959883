import type { MeasuringContext, MeasuringStyle } from '../skeleton/measuring-writer.ts';

const LATCHED = ['X', 'Y', 'Z'].map((axis) => `<<" ${axis}"<<$AA_MW[${axis}]`).join('');

function isDevice({ measuring }: MeasuringContext): boolean {
  return measuring.output.startsWith('/dev/');
}

/** It jumps only forwards, as a program that comes from outside must. */
export const sinumerikMeasuring: MeasuringStyle = {
  declarations: ['DEF INT FAULT'],
  openOutput: (context) => (isDevice(context) ? [`EXTOPEN(FAULT,"${context.measuring.output}")`] : []),
  probe({ measuring: { ticket, output } }, { number, isGuarded, words }) {
    // M2 ends it as M30 does. The dry run passes over the one, and so reads on to the other.
    const guard = [`IF $AC_MEA[1]==0 GOTOF FREE_${number}`, 'SETAL(65000)', 'M2', `FREE_${number}:`];
    return [
      `MEAS=1 G1 ${words}`,
      'STOPRE',
      `WRITE(FAULT,"${output}","STOP ${ticket} N${number}"${LATCHED}<<" HIT"<<$AC_MEA[1])`,
      ...(isGuarded ? guard : []),
    ];
  },
  closeOutput: (context) => (isDevice(context) ? [`EXTCLOSE(FAULT,"${context.measuring.output}")`] : []),
  probingWords: /^MEAS=1 G1(?![\d.])/,
  statement: /^(DEF INT |(EXTOPEN|EXTCLOSE|WRITE|SETAL)\(|IF \$AC_MEA|M2$|FREE_\d+:$)/,
};
