import { InputError } from '../../src/files/input-error.ts';
import { serveTasks } from '../../src/threads/serve-tasks.ts';

serveTasks(({ begun, failing, isBadInput, dies }, task) => {
  Atomics.store(begun, 0, 1);
  Atomics.notify(begun, 0);
  if (dies) process.exit(1);
  if (isBadInput) throw new InputError('too fine', { file: 'job.yaml', line: 3 });
  if (task === failing) throw new RangeError('out of room');
  return task * task;
});
