import { serveTasks } from '../threads/serve-tasks.ts';
import { analyseDesign } from './design-features.ts';

serveTasks(analyseDesign);
