import { existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, parse, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { findFile } from '../files/find-file.ts';
import { InputError } from '../files/input-error.ts';
import { quote } from '../files/quote.ts';
import type { Units } from '../geometry/units.ts';
import { SourceDocument } from './document.ts';
import { type Field, header } from './fields.ts';
import type { Machine } from './machine.ts';
import { machineSchema, type StatedMachine } from './machine-schema.ts';

const PROFILES = join(dirname(createRequire(import.meta.url).resolve('millbridge/package.json')), 'machines');
const PROFILE_ENDING = '.yaml';
/** Building one takes far longer than reading a file with it. */
const schemas: Partial<Record<Units, Field<StatedMachine>>> = {};

/** Reads a program that comes with neither a setup nor a machine. */
export const DEFAULT_MACHINE = 'grbl-router';

/** The names of the shipped machine profiles. */
export function machineNames(): string[] {
  const files = readdirSync(PROFILES).filter((file) => file.endsWith(PROFILE_ENDING));
  return files.map((file) => parse(file).name).sort();
}

/** Loads a shipped profile by its name, or a user's machine file by its path. */
export function loadMachine(nameOrPath: string): Machine {
  const file = profileFile(nameOrPath) ?? nameOrPath;
  if (!existsSync(file)) throw new InputError(noSuchMachine(nameOrPath));
  return readMachine(file);
}

/** Loads the machine that a setup names. A path is relative to the setup. */
export function loadMachineOf(setup: SourceDocument, nameOrPath: string): Machine {
  const file = profileFile(nameOrPath) ?? findFile(nameOrPath, setup.file);
  if (file === undefined) throw setup.error(['machine'], noSuchMachine(nameOrPath));
  return readMachine(file);
}

function profileFile(name: string): string | undefined {
  const lowerCase = name.toLowerCase();
  return machineNames().includes(lowerCase) ? join(PROFILES, lowerCase + PROFILE_ENDING) : undefined;
}

function noSuchMachine(nameOrPath: string): string {
  return `there is no machine or machine file ${quote(nameOrPath)}; the built-in ones are ${machineNames().join(', ')}`;
}

function readMachine(file: string): Machine {
  const document = new SourceDocument(file);
  const setupKey = ['part', 'stock', 'operations'].find((key) => document.has(key));
  if (setupKey && !document.has('controller'))
    throw document.error([setupKey], 'this is a setup, and a machine file is wanted');
  const { units } = document.read(header);
  schemas[units] ??= machineSchema(units);
  const { name = parse(file).name, ...machine } = document.read(schemas[units]);
  return { ...machine, name, file: resolve(file), controller: controllerOf(document, machine.controller) };
}

function controllerOf(document: SourceDocument, written: string): string {
  if (!/[./\\]/.test(written)) return written.toLowerCase();
  const module = findFile(written, document.file);
  if (module === undefined)
    throw document.error(['controller'], `there is no controller module "${written}"`);
  return pathToFileURL(module).href;
}
