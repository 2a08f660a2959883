import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
].map((page) => ({ page, text: readFileSync(join(ROOT, page), 'utf8') }));

/** The manual's blocks of code in one language, in order. */
export function samplesIn(language: string): { page: string; text: string }[] {
  const block = new RegExp(`^ *\`\`\`${language}\\n(.*?)^ *\`\`\``, 'gms');
  return PAGES.flatMap(({ page, text }) =>
    [...text.matchAll(block)].map((found) => ({ page, text: found[1] })),
  );
}
