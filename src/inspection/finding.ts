import type { Vec3 } from '../geometry/vector.ts';

/** Something that the user should know before or after cutting. */
export interface Finding {
  /** Such as `gouge`. docs/reports.md lists them; later versions may add more. */
  kind: string;
  severity: 'error' | 'warning';
  /** Of the program, from 1. */
  line?: number;
  /** Given when the line is in a subprogram's file. */
  file?: string;
  /** In work coordinates, mm. */
  at?: Vec3;
  /** mm, unless docs/reports.md gives the kind another unit. */
  amount?: number;
  message: string;
}

export type ProgramPlace = Pick<Finding, 'line' | 'file'>;

/** Of one kind that is tied to a place. The worst are listed, and one more counts the rest. */
export const MAX_FINDINGS = 30;

/** The first findings of each kind and severity, and one more that counts the rest. */
export function firstListed(findings: readonly Finding[]): Finding[] {
  const groups = new Map<string, Finding[]>();
  for (const finding of findings) {
    const key = `${finding.kind} ${finding.severity}`;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(finding);
  }
  return [...groups.values()].flatMap((alike) => {
    if (alike.length <= MAX_FINDINGS) return alike;
    const [{ kind, severity }] = alike;
    const message = `and ${alike.length - MAX_FINDINGS} more, all later`;
    return [...alike.slice(0, MAX_FINDINGS), { kind, severity, message }];
  });
}

/** mm. Rounding in a mesh file: so little beyond the tolerance is no finding. */
export const NOISE = 1e-5;

/** To a tenth of a micrometre, which is finer than anything that is measured. */
export function rounded(length: number): number {
  return Math.round(length * 1e4) / 1e4 + 0;
}

export function roundedPoint([x, y, z]: Vec3): Vec3 {
  return [rounded(x), rounded(y), rounded(z)];
}

export function millimetres(length: number): string {
  return `${length.toFixed(3)} mm`;
}
