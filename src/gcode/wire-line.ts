/** Where a line stands in a program's files. */
export interface SourcePlace {
  /** The line of the source file, from 1. */
  line: number;
  /** That file's name, if it is not the main program's. */
  file?: string;
  /** @internal Inside a subprogram or a macro: the line of the main program whose call led there. */
  calledFrom?: number;
}

/** One line of the wire program: what is verified, and what is sent. Its place is the one that it came from. */
export interface WireLine extends SourcePlace {
  /** Its place in the wire program, from 0. */
  index: number;
  /** Printable ASCII without a line end. Empty on a tool change, which is not sent. */
  text: string;
  /** Set where the control cannot change tools itself: the session stops here and has this tool put in. */
  toolChange?: number;
}
