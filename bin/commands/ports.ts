import { listPorts, type PortInfo } from '../../src/link/transports/list-ports.ts';
import { EXIT } from '../failure.ts';
import { printJson, printResult } from '../terminal/print.ts';

export async function ports({ json }: { json?: boolean }): Promise<number> {
  const found = await listPorts();
  if (json) printJson({ version: 1, ok: true, ports: found });
  else printResult(portTable(found));
  return EXIT.done;
}

export function portTable(found: PortInfo[]): string {
  if (found.length === 0) return 'No serial ports. Check the cable, and that the controller is switched on.';
  const width = Math.max(...found.map(({ path }) => path.length));
  const rows = found.flatMap((port) => {
    const row = `${port.path.padEnd(width)}  ${description(port)}`.trimEnd();
    return port.stablePath ? [row, `${' '.repeat(width)}  also ${port.stablePath}`] : [row];
  });
  return rows.join('\n');
}

function description({ manufacturer, product, serialNumber, vendorId, productId }: PortInfo): string {
  const parts = [
    [manufacturer, product].filter(Boolean).join(' '),
    vendorId && `USB ${vendorId}:${productId}`,
    serialNumber && `serial number ${serialNumber}`,
  ];
  return parts.filter(Boolean).join(', ');
}
