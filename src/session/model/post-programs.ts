import { writeOutput } from '../../files/write-output.ts';
import type { Work } from '../../inspection/work.ts';
import { pathTolerance } from '../../setup/setup.ts';
import type { PostJob, Postprocessor } from '../../toolpath/postprocessor.ts';
import type { Toolpath } from '../../toolpath/toolpath.ts';

/** What a post is told, but for the toolpaths. */
export function postJob({ setup, blank }: Work, name: string): Omit<PostJob, 'toolpaths'> {
  const { units, machine, workOffset } = setup;
  return { name, units, machine, workOffset, stock: blank, pathTolerance: pathTolerance(setup) };
}

/**
 * Posts a job to `stem` plus `extension`, and returns the files in running order. With `split`, each tool
 * change begins a new file, such as `stem-2-T5.nc`.
 */
export function postPrograms(
  post: Postprocessor,
  job: PostJob,
  stem: string,
  extension: string,
  split: boolean,
): string[] {
  const groups = split ? byTool(job.toolpaths) : [job.toolpaths];
  return groups.map((toolpaths, index) => {
    const suffix = split ? `-${index + 1}-T${toolpaths[0].tool.number}` : '';
    const file = stem + suffix + extension;
    writeOutput(file, withLineEnds(post.write({ ...job, name: job.name + suffix, toolpaths })));
    return file;
  });
}

function byTool(toolpaths: Toolpath[]): Toolpath[][] {
  const groups: Toolpath[][] = [];
  for (const toolpath of toolpaths) {
    const last = groups.at(-1);
    if (last?.[0].tool.number === toolpath.tool.number) last.push(toolpath);
    else groups.push([toolpath]);
  }
  return groups;
}

function* withLineEnds(lines: Iterable<string>): Generator<string> {
  for (const line of lines) yield `${line}\n`;
}
