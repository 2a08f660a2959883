#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { EXIT, tellFailure } from './failure.ts';
import {
  direction,
  lineNumber,
  material,
  millimetres,
  partUnits,
  perCent,
  resolution,
  scaleFactors,
  seconds,
  signedMillimetres,
  speed,
  tolerance,
  triple,
  weldGap,
} from './flag-values.ts';

type Action = (...values: never[]) => Promise<number>;

/** A command's code is loaded only when it runs, which keeps `--help` quick. */
const lazily =
  (load: () => Promise<Action>) =>
  async (...values: unknown[]): Promise<void> => {
    process.exitCode = await (await load())(...(values as never[]));
  };

/** The same for a command that runs a session. */
const lazilyWithModel = (load: () => Promise<Action>): ReturnType<typeof lazily> =>
  lazily(async () => {
    (await import('../src/session/model/model-thread.ts')).startModelThreadEarly();
    return load();
  });

const MACHINE = "a built-in profile or your own machine file, in place of the setup's";
const RESOLUTION = 'the spacing of the stock model (default: from the tools and the stock)';
const JSON_REPORT = 'print the report as JSON';
const HTML_REPORT = 'write the report as one HTML page, with a 3D view and a setup sheet';
const PORT_FORMS = 'a serial device, ws://HOST:PORT or tcp://HOST:PORT';
const YES = 'start without asking; a real machine still waits at each tool change';

const { version } = createRequire(import.meta.url)('millbridge/package.json');
const program = new Command('millbridge')
  .description('Toolpaths, G-code, dry runs and streaming for 3-axis mills.')
  .version(version)
  .showHelpAfterError('Add --help to see how it is used.')
  .exitOverride()
  .addHelpText(
    'after',
    `
Example, from a design to a cut on the simulator:
  millbridge plan bracket.stl -o bracket.yaml --material brass
  millbridge run bracket.yaml --report bracket.html

Exit status: 0 done; 1 a check failed; 2 bad input; 3 the machine or the link failed, or the job was stopped.`,
  );

function command(name: string, description: string, example: string): Command {
  return program
    .command(name)
    .description(description)
    .addHelpText('after', `\nExample:\n  millbridge ${name} ${example}`);
}

function jobCommand(name: string, description: string, example: string): Command {
  return command(name, description, example)
    .option('--machine <name|file>', MACHINE)
    .option('--resolution <mm|auto>', `${RESOLUTION}; auto refines it until the volume settles`, resolution)
    .option('--report <file.html>', HTML_REPORT)
    .option('--json', JSON_REPORT);
}

function partCommand(name: string, description: string, example: string): Command {
  return command(name, description, example)
    .argument('<mesh>', 'an STL, OFF, OBJ, 3MF or STEP file')
    .option('--units <unit>', 'of an STL, OFF or OBJ file: mm, cm, m or inch (default: mm)', partUnits)
    .option('--json', JSON_REPORT);
}

partCommand(
  'plan',
  'write a setup for a design, ready to run',
  'bracket.stl -o bracket.yaml --material brass',
)
  .requiredOption('-o, --output <setup>', 'the .yaml file to write; a second side goes beside it')
  .option('--machine <name|file>', 'a built-in profile or your own machine file', 'grbl-router')
  .option('--tools <file>', 'a file with a tools list to choose from (default: the shipped library)')
  .option(
    '--material <name>',
    'such as brass, steel or wood, for feeds and speeds (default: aluminium)',
    material,
  )
  .option('--tolerance <mm>', 'the deviation from the design that is accepted', tolerance, 0.05)
  .option('--direction <x,y,z>', 'from the part to the spindle (default: what reaches most)', direction)
  .option('--scale <factor>', 'one factor, or x,y,z; a negative one mirrors', scaleFactors)
  .action(lazily(async () => (await import('./commands/plan.ts')).plan));

jobCommand('post', 'write the program for a setup, if its dry run passes', 'bracket.yaml -o bracket.nc')
  .argument('<setup>', 'a setup file')
  .requiredOption('-o, --output <program>', 'the file to write')
  .option('--split', 'write one file for each tool')
  .option('--force', 'write the program even if the dry run finds an error')
  .action(lazilyWithModel(async () => (await import('./commands/post.ts')).post));

jobCommand('verify', 'dry-run a setup or a ready-made program', 'bracket.nc --setup bracket.yaml')
  .argument('<file>', 'a setup (.yaml, .yml, .json) or a G-code program')
  .option('--setup <setup>', 'gives a program its stock, tools and design')
  .option('--stl <file>', 'write the machined stock')
  .action(lazilyWithModel(async () => (await import('./commands/verify.ts')).verify));

jobCommand(
  'run',
  'dry-run a job, cut it, and inspect the part',
  'mould.yaml --port /dev/ttyUSB0 --out mould-job',
)
  .argument('<file>', 'a setup (.yaml, .yml, .json) or a G-code program')
  .option('--setup <setup>', 'gives a program its stock, tools and design')
  .option('--port <port>', `${PORT_FORMS} (default: the built-in simulator)`)
  .option('--out <folder>', 'keep the job here: setup, program, journal, report and machined stock')
  .option('--faults <file>', 'what the built-in simulator gets wrong: tools, stock and probe')
  .option('-y, --yes', YES)
  .action(lazilyWithModel(async () => (await import('./commands/run.ts')).run));

command('resume', 'go on with a job that was interrupted', 'mould-job')
  .argument('<folder>', "the job's folder")
  .option('--port <port>', `${PORT_FORMS} (default: the job's own)`)
  .option('--from-line <number>', 'go on at or just before this line; a drip feed needs it', lineNumber)
  .option('--report <file.html>', HTML_REPORT)
  .option('-y, --yes', YES)
  .option('--json', JSON_REPORT)
  .action(lazilyWithModel(async () => (await import('./commands/resume.ts')).resume));

command('console', "serve the operator's page, and print its address", 'mould.yaml --port /dev/ttyUSB0')
  .argument('[file]', 'a setup, a G-code program or a part; the page can open others in its folder')
  .option('--setup <setup>', 'gives a program its stock, tools and design')
  .option('--machine <name|file>', MACHINE)
  .option('--port <port>', `${PORT_FORMS}, to connect to once the dry run has passed`)
  .option('--listen <host:port>', 'where to serve the page (default: any free port on 127.0.0.1)')
  .option('--out <folder>', 'keep each job that is cut in a folder of its own in here')
  .option('--faults <file>', 'what the built-in simulator gets wrong: tools, stock and probe')
  .action(lazily(async () => (await import('./commands/console.ts')).serveConsole));

partCommand(
  'features',
  "list a part's machining features, and the sides from which they can be cut",
  'bracket.stl --step-nc bracket.p21',
)
  .option('--direction <x,y,z>', 'a tool axis to try, pointing from the part to the spindle', direction)
  .option('--step-nc <file>', 'write the features as ISO 14649')
  .action(lazily(async () => (await import('./commands/features.ts')).features));

partCommand(
  'mesh',
  'repair, transform, offset, slice or convert a part',
  'bracket.step -o casting.stl --skin 1.5',
)
  .option('-o, --output <file>', 'the .stl or .off file to write, in mm')
  .option('--scale <factor>', 'one factor, or x,y,z; a negative one mirrors', scaleFactors)
  .option('--rotate <x,y,z>', 'degrees about X, then Y, then Z', triple)
  .option('--translate <x,y,z>', 'mm, after scaling and rotating', triple)
  .option('--skin <mm>', 'move every face out by this much, or in if it is negative', signedMillimetres)
  .option('--weld <mm>', "close cracks up to this wide (default: by the part's size, at most 0.01)", weldGap)
  .option('--offcuts <percent>', 'remove loose pieces below this share of the largest (default: 1)', perCent)
  .option('--keep-holes', 'fill no holes in the surface')
  .option(
    '--slices <x,y,z>',
    'list flats, points and contours along this axis; -o is then optional',
    direction,
  )
  .option('--ascii', 'write STL as text')
  .action(lazily(async () => (await import('./commands/mesh.ts')).mesh));

command('simulate', 'offer a simulated machine on a port', '--setup mould.yaml --port tcp://127.0.0.1:2323')
  .requiredOption('--port <port>', PORT_FORMS)
  .option('--machine <name|file>', MACHINE)
  .option('--setup <setup>', 'puts its stock on the table, and sets the work offset')
  .option('--faults <file>', 'what the machine gets wrong: tools, stock and probe')
  .option('--speed <times|max>', 'a multiple of real time', speed, 1)
  .option('--stl <file>', 'on Ctrl-C, write the part that was really cut')
  .option('--resolution <mm>', RESOLUTION, millimetres)
  .action(lazily(async () => (await import('./commands/simulate.ts')).simulate));

command('bridge', 'offer a serial machine over WebSocket', '--port /dev/ttyUSB0 --listen ws://127.0.0.1:8023')
  .requiredOption('--port <device>', "the machine's serial device")
  .option(
    '--listen <url>',
    'ws://HOST:PORT; any host but loopback needs a token (default: ws://127.0.0.1:8023)',
  )
  .option('--machine <name|file>', 'a built-in profile or your own machine file (default: grbl-router)')
  .option('--token <token>', 'what a client must show (default: MILLBRIDGE_TOKEN)')
  .option(
    '--spindle-timeout <seconds>',
    "how long a GRBL's spindle turns on after its client has gone (default: 10)",
    seconds,
  )
  .action(lazily(async () => (await import('./commands/bridge.ts')).bridge));

command('ports', 'list serial ports', '--json')
  .option('--json', 'print them as JSON')
  .action(lazily(async () => (await import('./commands/ports.ts')).ports));

// A reader that has seen enough, such as `head`, is no reason to leave a machine unwatched.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

try {
  await program.parseAsync();
} catch (error) {
  const json = process.argv.includes('--json');
  process.exitCode =
    error instanceof CommanderError && error.exitCode === 0 ? EXIT.done : tellFailure(error, json);
}
