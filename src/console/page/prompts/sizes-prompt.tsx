import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { MeasurementPlan } from '../../../inspection/probing/measurement-plan.ts';
import { FURTHEST_OFF } from '../../../inspection/probing/tool-errors.ts';
import { useConsole } from '../console-context.ts';
import { Button } from '../controls/button.tsx';
import { TextField } from '../controls/fields.tsx';
import { length, typedLength, UNIT_SIGNS } from '../wording/figures.ts';
import { capitalised } from '../wording/names.ts';
import { Obstacles, Prompt, StillCutting } from './prompt.tsx';
import { STILL_MOVING } from './tool-change-prompt.tsx';

/** Asks for each size in turn, and points it out in the view. */
export function SizesPrompt({ plan: { measurements } }: { plan: MeasurementPlan }): JSX.Element {
  const { state, units, refusal, send, select } = useConsole();
  const [typed, setTyped] = useState(measurements.map(() => ''));
  const [index, setIndex] = useState(0);
  const asked = measurements.at(index);
  useEffect(() => {
    select(asked && { at: asked.at });
    return () => select(undefined);
  }, [index]);

  const back = index > 0 && (
    <Button key="back" icon="back" label="Back" onPress={() => setIndex(index - 1)} />
  );
  if (!asked) {
    const readings = measurements.flatMap(({ name }, each) => {
      const value = typedLength(typed[each], units);
      return value === undefined ? [] : [{ name, value }];
    });
    const why = refusal() ?? (state.session?.state === 'movingByHand' ? STILL_MOVING : undefined);
    const cut = (
      <Button key="cut" kind="go" icon="play" refusal={why} onPress={() => send({ type: 'sizes', readings })}>
        Correct and go on
      </Button>
    );
    return (
      <Prompt
        title={`${readings.length} of ${measurements.length} sizes given`}
        tone="waiting"
        actions={[back, cut]}
      >
        <Obstacles />
        <p>Take your gauges away. If a pass follows, the machine starts it by itself.</p>
      </Prompt>
    );
  }

  const isSkipped = typed[index].trim() === '';
  const isNear = Math.abs((typedLength(typed[index], units) ?? Infinity) - asked.expected) <= FURTHEST_OFF;
  const slip = `It should be about ${length(asked.expected, units)}: measure it again, or leave it empty.`;
  const next = (
    <Button
      key="next"
      kind={isSkipped ? 'plain' : 'primary'}
      refusal={isSkipped || isNear ? undefined : slip}
    >
      {isSkipped ? 'Skip this size' : 'Next'}
    </Button>
  );
  return (
    <Prompt
      title={`Measure size ${index + 1} of ${measurements.length}`}
      tone="waiting"
      actions={[back, next]}
      onSubmit={() => setIndex(index + 1)}
    >
      <Obstacles />
      {index === 0 && <StillCutting />}
      <p>
        <strong>{capitalised(asked.words)}.</strong> Leave the part clamped.
      </p>
      <TextField
        label={`Measured, about ${length(asked.expected, units)}`}
        keys="decimal"
        unit={UNIT_SIGNS[units]}
        value={typed[index]}
        onChange={(text) => setTyped(typed.with(index, text))}
      />
    </Prompt>
  );
}
