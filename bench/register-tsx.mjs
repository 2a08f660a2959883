// `--import tsx` leaves worker threads out on Node 20.
import { isMainThread } from 'node:worker_threads';
import { register } from 'tsx/esm/api';

if (!isMainThread) register();
