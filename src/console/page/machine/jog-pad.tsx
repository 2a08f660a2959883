import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { MM_PER_UNIT, type Units } from '../../../geometry/units.ts';
import { useConsole } from '../console-context.ts';
import { Button } from '../controls/button.tsx';
import { Choice } from '../controls/choice.tsx';
import { Icon, type IconName } from '../controls/icon.tsx';
import { usePreference } from '../use-preference.ts';
import { AXIS_LETTERS, UNIT_SIGNS } from '../wording/figures.ts';
import { holdJog, type JogWay } from './held-jog.ts';
import { useJogKeys } from './use-jog-keys.ts';

const STEPS: Record<Units, number[]> = { mm: [0.01, 0.1, 1, 10], inch: [0.001, 0.01, 0.1, 0.5] };
/** mm/min, by axis. Z goes slowly, as that is the way towards the work. */
const FEEDS = { Slow: [100, 100, 50], Medium: [1000, 1000, 300], Fast: [3000, 3000, 1000] };
const PACES = Object.keys(FEEDS) as (keyof typeof FEEDS)[];

const WAYS: (JogWay & { icon: IconName })[] = [
  { axis: 0, direction: -1, icon: 'back' },
  { axis: 0, direction: 1, icon: 'forward' },
  { axis: 1, direction: 1, icon: 'up' },
  { axis: 1, direction: -1, icon: 'down' },
  { axis: 2, direction: 1, icon: 'up' },
  { axis: 2, direction: -1, icon: 'down' },
];

export function JogPad(): JSX.Element {
  const { link, units, refusal, send, notify } = useConsole();
  // Step and pace are not remembered: a reload should not find a large one waiting.
  const [step, setStep] = useState<number | 'held'>(1);
  const [pace, setPace] = useState<keyof typeof FEEDS>('Medium');
  const [usesKeys, setUsesKeys] = usePreference<boolean>('jogKeys', false);
  const endHeld = useRef(() => {});
  const why = refusal('jog');

  const jog = ({ axis, direction }: JogWay): void => {
    const feed = FEEDS[pace][axis];
    endHeld.current();
    if (why) notify(why);
    else if (step === 'held') endHeld.current = holdJog(link, { axis, direction }, feed, notify);
    else {
      const [x, y, z] = [0, 0, 0].with(axis, direction * STEPS[units][step] * MM_PER_UNIT[units]);
      void send({ type: 'jog', by: [x, y, z], feed });
    }
  };
  useJogKeys(usesKeys, jog);
  useLayoutEffect(() => () => endHeld.current(), []);

  const steps = STEPS[units].map((size, index): [number, string] => [index, String(size)]);
  return (
    <section class="jog-pad" aria-label="Jog">
      <div class="jog-ways">
        {WAYS.map((way, index) => (
          <JogButton
            key={index}
            way={way}
            isHeld={step === 'held'}
            refusal={why}
            onJog={() => jog(way)}
            onLeave={() => endHeld.current()}
          />
        ))}
      </div>
      <div class="setting">
        <span class="label">Step, {UNIT_SIGNS[units]}</span>
        <Choice<number | 'held'>
          label="Step"
          options={[...steps, ['held', 'Cont.']]}
          chosen={step}
          onChoose={setStep}
        />
      </div>
      <div class="setting">
        <span class="label">Speed</span>
        <Choice
          label="Jog speed"
          options={PACES.map((each) => [each, each] as const)}
          chosen={pace}
          onChoose={setPace}
        />
        <Button
          label="Keys: jog with the arrows, Page Up and Page Down"
          pressed={usesKeys}
          onPress={() => setUsesKeys(!usesKeys)}
        >
          Keys
        </Button>
      </div>
    </section>
  );
}

interface JogButtonProps {
  way: (typeof WAYS)[number];
  /** It jogs while it is down, and not by a step when it is clicked. */
  isHeld: boolean;
  refusal?: string;
  onJog: () => void;
  onLeave: () => void;
}

function JogButton({
  way: { axis, direction, icon },
  isHeld,
  refusal,
  onJog,
  onLeave,
}: JogButtonProps): JSX.Element {
  const letter = AXIS_LETTERS[axis];
  const pressKey = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    if (!event.repeat) onJog();
  };
  // A long touch would open the menu, and so end the jog.
  const keepMenuShut = (event: Event): void => {
    event.preventDefault();
    event.stopPropagation();
  };
  return (
    <button
      type="button"
      class="button jog"
      style={{ gridArea: `${letter}${direction > 0 ? 'plus' : 'minus'}` }}
      aria-disabled={refusal !== undefined}
      title={refusal}
      onClick={() => isHeld || onJog()}
      onPointerDown={(event) => isHeld && event.button === 0 && onJog()}
      onPointerLeave={onLeave}
      onKeyDown={pressKey}
      onContextMenu={keepMenuShut}
    >
      <Icon name={icon} />
      {letter + (direction > 0 ? '+' : '−')}
    </button>
  );
}
