import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { shellWord } from '../../src/files/shell-word.ts';

it.skipIf(process.platform === 'win32')('gives a shell back each path as it is, and none as a flag', () => {
  const paths = ['a/b-1.nc', 'my job', "Jo's", 'a\\b', '$HOME', '`id`', '*', '~', 'pièce;1', '-y'];
  const printed = execFileSync('sh', ['-c', `printf '%s\\n' ${paths.map(shellWord).join(' ')}`]);
  expect(String(printed).trimEnd().split('\n')).toEqual(paths.with(-1, './-y'));
});
