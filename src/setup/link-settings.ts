/** How the host talks to a controller. */
export interface LinkSettings {
  /** `file` is for a control that only takes copied files. */
  protocol: 'grbl' | 'drip-feed' | 'file';
  /** Which of the GRBL family the simulator plays. The link asks a real controller what it is. */
  firmware: 'grbl' | 'grblhal' | 'fluidnc';
  baud: number;
  dataBits: 7 | 8;
  parity: 'none' | 'even' | 'odd';
  stopBits: 1 | 2;
  /** Without a status report for this long, the link to one of the GRBL family counts as lost. */
  silenceSeconds: number;

  // The rest is for a drip feed.
  flowControl: 'xon-xoff' | 'rts-cts';
  /** How many characters the control can still take once it has said stop. */
  charactersAfterStop: number;
  /** Send nothing until the control has asked for the program. */
  waitForReady: boolean;
  lineEnd: '\n' | '\r\n' | '\r';
  /** The line before the program, or empty for none. */
  tapeStart: string;
  /** What follows the program's last line, or empty for nothing. */
  tapeEnd: string;
}

/** How long one character takes on the wire, with its start bit. */
export function characterSeconds({ baud, dataBits, parity, stopBits }: LinkSettings): number {
  return (1 + dataBits + (parity === 'none' ? 0 : 1) + stopBits) / baud;
}
