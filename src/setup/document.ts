import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  type YAMLError,
  type YAMLMap,
} from 'yaml';
import type { z } from 'zod';
import { CODE_PAGE_VARIABLE } from '../files/code-page.ts';
import { InputError } from '../files/input-error.ts';
import { MEGABYTE, readInput } from '../files/read-input.ts';
import { decodeText, garbledLine } from '../files/text.ts';
import { findDecimalComma } from './decimal-comma.ts';
import { explainIssues, type KeyPath } from './explain-issues.ts';

const MAX_BYTES = 0.25 * MEGABYTE;
const MAX_DEPTH = 32;
/** Bounds how far aliases of aliases may multiply a file. */
const MAX_ALIAS_COUNT = 1000;

/** Another language's comment, or the fence around text that was copied from Markdown. */
const FOREIGN_LINE = /^[ \t]*(\/\/|\/\*|```)/m;

const COMMENT = /(?:^|\s)#.*/s;

const SYNTAX_HINTS: Partial<Record<YAMLError['code'], string>> = {
  BAD_DQ_ESCAPE: 'in double quotes a backslash starts an escape; write the path with / in its place',
  MULTIPLE_DOCS: 'a second YAML document starts here, and a file may hold only one',
  RESOURCE_EXHAUSTION: `it is nested deeper than the limit of ${MAX_DEPTH} levels`,
  TAB_AS_INDENT: 'this line is indented with a tab, and YAML needs spaces',
};

/** A YAML or JSON file that knows the line of each of its values. */
export class SourceDocument {
  readonly file: string;
  readonly #lines = new LineCounter();
  readonly #tree: Document;
  readonly #value: unknown;

  constructor(file: string) {
    this.file = file;
    const text = readText(file);
    this.#tree = parseDocument(text, {
      lineCounter: this.#lines,
      merge: true,
      // The library's own check takes seconds on a long mapping.
      uniqueKeys: false,
      prettyErrors: false,
      logLevel: 'error',
    });
    this.#checkSyntax(text);
    try {
      this.#value = this.#tree.toJS({ maxAliasCount: MAX_ALIAS_COUNT });
    } catch (error) {
      const { message } = error as Error;
      const cause = message.startsWith('Excessive')
        ? `they repeat past the limit of ${MAX_ALIAS_COUNT}`
        : message;
      throw new InputError(`its aliases cannot be expanded: ${cause}`, { file });
    }
    if (this.#value === null) throw new InputError('it is empty', { file });
  }

  /** The file's content as the schema gives it, or an error for the fault that most needs mending. */
  read<Schema extends z.ZodType>(schema: Schema): z.output<Schema> {
    const result = schema.safeParse(this.#value, { reportInput: true });
    if (result.success) return result.data;
    const { path, reason } = explainIssues(result.error.issues);
    throw this.error(path, reason);
  }

  /** Whether its top level has a key. */
  has(key: string): boolean {
    return this.#tree.has(key);
  }

  /** The file as YAML, with its comments, and with other text under some keys. */
  rewritten(changes: [path: KeyPath, text: string][]): string {
    const tree = this.#tree.clone();
    for (const [path, text] of changes) {
      // Behind an alias the key is not this section's own, so the section is written out.
      const isOwn = path.length === 1 || isMap(tree.getIn(path.slice(0, -1)));
      if (!isOwn) tree.set(path[0], tree.createNode(tree.toJS()[path[0]], { aliasDuplicateObjects: false }));
      tree.setIn(path, text);
    }
    return tree.toString({ lineWidth: 0 });
  }

  error(path: KeyPath, reason: string): InputError {
    return new InputError(reason, { file: this.file, line: this.lineOf(path) });
  }

  /** The line of the key or list item at `path`; if there is none, of the nearest one that holds it. */
  lineOf(path: KeyPath): number {
    let node: unknown = this.#tree.contents;
    let marker = node;
    for (const step of path) {
      if (isAlias(node)) node = node.resolve(this.#tree);
      if (isMap(node)) {
        const pair = node.items.find(({ key }) => isScalar(key) && String(key.value) === step);
        marker = pair?.key ?? marker;
        node = pair?.value;
      } else if (isSeq(node)) {
        node = node.items[Number(step)];
        marker = node ?? marker;
      }
    }
    return this.#lineAt(startOf(marker));
  }

  #checkSyntax(text: string): void {
    const fail = (offset: number, reason: string): never => {
      throw new InputError(reason, { file: this.file, line: this.#lineAt(offset) });
    };
    const [error] = this.#tree.errors;
    const foreign = (error || isScalar(this.#tree.contents)) && FOREIGN_LINE.exec(text);
    if (foreign) fail(foreign.index, `a line cannot start with ${foreign[1]}; a comment starts with #`);
    if (error) fail(error.pos[0], syntaxReason(error));
    visit(this.#tree, {
      Collection: (_, node, ancestors) => {
        // A mapping counts twice among the ancestors: itself, and its pair.
        if (ancestors.length > 2 * MAX_DEPTH) fail(startOf(node), `${SYNTAX_HINTS.RESOURCE_EXHAUSTION}`);
        const comma = findDecimalComma(node, text);
        if (comma) fail(comma.offset, comma.reason);
        const repeated = isMap(node) && repeatedKey(node);
        if (repeated) fail(startOf(repeated), 'this key is given twice');
      },
    });
  }

  #lineAt(offset: number): number {
    return this.#lines.linePos(offset).line;
  }
}

/** A garbled comment does no harm, but a garbled name or path does. */
function readText(file: string): string {
  const bytes = readInput(file, MAX_BYTES);
  const line = garbledLine(bytes, COMMENT);
  if (line === undefined) return decodeText(bytes);
  const advice = `save the file as UTF-8, or set ${CODE_PAGE_VARIABLE} to its code page, such as 1251`;
  throw new InputError(`this line is neither UTF-8 nor in the Western code page; ${advice}`, { file, line });
}

function repeatedKey({ items }: YAMLMap): unknown {
  const seen = new Set<string>();
  for (const { key } of items) {
    // A merge key is a symbol, and may come again.
    if (!isScalar(key) || typeof key.value === 'symbol') continue;
    if (seen.has(String(key.value))) return key;
    seen.add(String(key.value));
  }
  return undefined;
}

function startOf(node: unknown): number {
  return isNode(node) && node.range ? node.range[0] : 0;
}

function syntaxReason(error: YAMLError): string {
  return SYNTAX_HINTS[error.code] ?? `this is not valid YAML or JSON: ${error.message}`;
}
