/** The unit of lengths and feeds in a text. Inside the program everything is in millimetres. */
export type Units = 'mm' | 'inch';

export const MM_PER_UNIT: Readonly<Record<Units, number>> = { mm: 1, inch: 25.4 };

/** Other ways in which users write them. */
export const UNIT_ALIASES: Readonly<Record<string, Units>> = {
  in: 'inch',
  inches: 'inch',
  ...metricSpellings('milli', 'mm'),
};

export function metricSpellings<Unit>(prefix: string, unit: Unit): Record<string, Unit> {
  return Object.fromEntries(['metre', 'metres', 'meter', 'meters'].map((name) => [prefix + name, unit]));
}
