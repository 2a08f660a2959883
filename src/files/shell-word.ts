/** A path as one word of a command that the user is to type, on this system. */
export function shellWord(path: string): string {
  // It must not be taken for a flag.
  const word = path.startsWith('-') ? `./${path}` : path;
  if (process.platform === 'win32') return /^[\w./:\\-]+$/.test(word) ? word : `"${word}"`;
  return /^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
