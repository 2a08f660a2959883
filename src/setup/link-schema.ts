import { z } from 'zod';
import { between, choice, type Field, flag, section, wholeBetween } from './fields.ts';
import type { LinkSettings } from './link-settings.ts';

const END_OF_FILE = '\x1a';
const LINE_ENDS = { lf: '\n', crlf: '\r\n', cr: '\r' } as const;
const PARITIES = { N: 'none', E: 'even', O: 'odd' } as const;

const OWN_MODULE: LinkSettings = {
  protocol: 'file',
  firmware: 'grbl',
  baud: 9600,
  dataBits: 8,
  parity: 'none',
  stopBits: 1,
  silenceSeconds: 1.5,
  flowControl: 'xon-xoff',
  charactersAfterStop: 10,
  waitForReady: true,
  lineEnd: '\n',
  tapeStart: '',
  tapeEnd: '',
};

const DEFAULTS = new Map<string, Partial<LinkSettings>>([
  ['grbl', { protocol: 'grbl', baud: 115_200 }],
  [
    'fanuc',
    { protocol: 'drip-feed', dataBits: 7, parity: 'even', stopBits: 2, tapeStart: '%', tapeEnd: '%' },
  ],
  ['sinumerik', { protocol: 'drip-feed', lineEnd: '\r\n', tapeStart: '%_N_DNC_MPF', tapeEnd: END_OF_FILE }],
]);

type Framing = Pick<LinkSettings, 'dataBits' | 'parity' | 'stopBits'>;

const FRAMING_ADVICE = { error: 'must be data bits, parity and stop bits, such as 7E2 or 8N1' };

const framing: Field<Framing> = z
  .union([z.string(), z.number()], FRAMING_ADVICE)
  // YAML reads a bare 7E2 as the number 700.
  .transform((stated) => (typeof stated === 'number' ? stated.toExponential().replace('+', '') : stated))
  .pipe(z.string().regex(/^[78][NEO][12]$/i, FRAMING_ADVICE))
  .transform(([data, parity, stop]) => ({
    dataBits: data === '7' ? 7 : 8,
    parity: PARITIES[parity.toUpperCase() as keyof typeof PARITIES],
    stopBits: stop === '1' ? 1 : 2,
  }));

const tapeMark: Field<string> = z
  .string()
  .regex(/^[ -~]{0,80}$/, { error: 'must be a short line of plain ASCII, ctrl-z or none' })
  .transform((text) => (/^ctrl-?z$/i.test(text) ? END_OF_FILE : text.replace(/^none$/i, '')));

/** What a file states of the link. */
export const linkSchema: Field<Partial<LinkSettings>> = section({
  protocol: choice(['grbl', 'drip-feed', 'file']),
  firmware: choice(['grbl', 'grblhal', 'fluidnc']),
  baud: wholeBetween(50, 4_000_000),
  framing,
  silenceSeconds: between(1.5, 60),
  flowControl: choice(['xon-xoff', 'rts-cts'], { aliases: { 'xon/xoff': 'xon-xoff', 'rts/cts': 'rts-cts' } }),
  charactersAfterStop: wholeBetween(2, 4096),
  waitForReady: flag,
  lineEnd: choice(['lf', 'crlf', 'cr']).transform((name) => LINE_ENDS[name]),
  tapeStart: tapeMark,
  tapeEnd: tapeMark,
})
  .partial()
  .transform(({ framing: bits, ...stated }) => ({ ...stated, ...bits }));

export function withLinkDefaults(controller: string, stated: Partial<LinkSettings> = {}): LinkSettings {
  const usual = DEFAULTS.get(controller.toLowerCase());
  // Only the protocol tells what a user's own module is for.
  const ofProtocol = stated.protocol === 'grbl' ? DEFAULTS.get('grbl') : undefined;
  return { ...OWN_MODULE, ...(usual ?? ofProtocol), ...stated };
}
