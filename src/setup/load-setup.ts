import { parse } from 'node:path';
import type { Tool } from '../cutter/tool.ts';
import { findFile } from '../files/find-file.ts';
import type { Units } from '../geometry/units.ts';
import { SourceDocument } from './document.ts';
import type { KeyPath } from './explain-issues.ts';
import { type Field, header } from './fields.ts';
import { loadMachine, loadMachineOf, machineNames } from './load-machine.ts';
import type { Machine } from './machine.ts';
import { materialOf } from './materials.ts';
import { resolveOperation } from './resolve-operation.ts';
import type { Fixture, PartPlacement, Setup } from './setup.ts';
import { type StatedSetup, setupSchema } from './setup-schema.ts';

/** Building one takes far longer than reading a file with it. */
const schemas: Partial<Record<Units, Field<StatedSetup>>> = {};

export interface LoadSetupOptions {
  /** A machine's name or the path of a machine file, in place of the setup's own. */
  machine?: string;
}

/** Reads and checks a setup file. The part's mesh is not read yet: `loadWorkpiece` does that. */
export function loadSetup(file: string, options: LoadSetupOptions = {}): Setup {
  const document = new SourceDocument(file);
  if (document.has('controller') && document.has('travel'))
    throw document.error(
      ['controller'],
      'this is a machine file, and a setup is wanted; give it as --machine',
    );
  const { units } = document.read(header);
  schemas[units] ??= setupSchema(units);
  const stated = document.read(schemas[units]);
  checkToolNumbers(document, stated.tools);
  checkProbe(document, stated);
  const part = partOf(document, stated);
  const stock = stockOf(document, stated);
  const machine = options.machine === undefined ? machineOf(document, stated) : loadMachine(options.machine);
  const material = materialOf(stated);
  const operations = stated.operations.map((operation, index) =>
    resolveOperation(operation, index, { ...stated, document, machine, material }),
  );
  const fixtures = stated.fixtures.map((fixture, index): Fixture => {
    const line = document.lineOf(['fixtures', index]);
    return 'box' in fixture
      ? { ...fixture, line }
      : { mesh: located(document, ['fixtures', index], fixture.mesh), line };
  });
  return { ...stated, file, name: parse(file).name, machine, part, stock, operations, fixtures };
}

export function checkToolNumbers(document: SourceDocument, tools: Tool[]): void {
  for (const [index, { number }] of tools.entries()) {
    const first = tools.findIndex((tool) => tool.number === number);
    if (first === index) continue;
    const line = document.lineOf(['tools', first]);
    throw document.error(['tools', index, 'number'], `tool ${number} is already listed on line ${line}`);
  }
}

function checkProbe(document: SourceDocument, { correction, tools }: StatedSetup): void {
  if (correction?.probe === undefined) return;
  const type = tools.find(({ number }) => number === correction.probe)?.type;
  if (type === 'probe') return;
  const reason = type
    ? `tool ${correction.probe} is a ${type}, and not a probe`
    : `there is no tool ${correction.probe}`;
  throw document.error(['correction', 'probe'], reason);
}

function partOf(document: SourceDocument, { part, operations }: StatedSetup): PartPlacement | undefined {
  if (!part) {
    if (operations.length > 0)
      throw document.error(['operations'], 'operations need a part to cut, and there is none');
    return undefined;
  }
  return located(document, ['part'], part);
}

function stockOf(document: SourceDocument, { stock, part, operations, origin }: StatedSetup): Setup['stock'] {
  if (!stock) {
    if (operations.length > 0) throw document.error([], 'stock is missing; operations need one to cut');
    if (origin !== 'model')
      throw document.error(['origin'], 'origin names a point of the stock, and there is none');
    return undefined;
  }
  const grown = ['margin', 'skin'].find((kind) => kind in stock);
  if (grown && !part)
    throw document.error(['stock', grown], `a ${grown} needs a part to grow; give a part or a box`);
  return 'mesh' in stock ? { mesh: located(document, ['stock'], stock.mesh) } : stock;
}

/** With the path of a mesh file made absolute. */
function located(document: SourceDocument, keys: KeyPath, placement: PartPlacement): PartPlacement {
  const file = findFile(placement.file, document.file);
  if (file === undefined) {
    const reason = `there is no ${keys[0] === 'part' ? 'part' : 'mesh'} file "${placement.file}"`;
    const isForeign = process.platform !== 'win32' && /^(?:[a-z]:[\\/]|\\\\)/i.test(placement.file);
    const advice = isForeign
      ? "that is a place on a Windows computer, so copy the file and give its path from the setup's folder"
      : "paths start from the setup's folder";
    throw document.error([...keys, 'file'], `${reason}; ${advice}`);
  }
  return { ...placement, file, line: document.lineOf(keys) };
}

function machineOf(document: SourceDocument, { machine }: StatedSetup): Machine {
  if (machine !== undefined) return loadMachineOf(document, machine);
  throw document.error([], `machine is missing; name a machine file or one of ${machineNames().join(', ')}`);
}
