/** The number of an `error:N`, or undefined for `ok`. */
export type Answer = number | undefined;

export const ERROR = {
  badNumber: 2,
  unknownCommand: 3,
  negativeValue: 4,
  homingOff: 5,
  pulseTooShort: 6,
  notIdle: 8,
  locked: 9,
  softLimitsNeedHoming: 10,
  lineTooLong: 11,
  jogBeyondTravel: 15,
  badJog: 16,
  /** grblHAL's. */
  needsReset: 79,
} as const;

export function answerText(answer: Answer): string {
  return answer === undefined ? 'ok' : `error:${answer}`;
}
