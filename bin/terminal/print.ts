/** Names from users' files must not reach a terminal as control sequences. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, '\ufffd');
}

export function printResult(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printMessage(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function printJson(document: object): void {
  process.stdout.write(`${JSON.stringify(document, null, 2)}\n`);
}
