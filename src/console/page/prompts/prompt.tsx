import type { ComponentChildren, JSX } from 'preact';
import { useConsole } from '../console-context.ts';
import { Callout } from '../controls/callout.tsx';
import { Form } from '../controls/fields.tsx';
import { capitalised } from '../wording/names.ts';
import type { Tone } from '../wording/status.ts';

interface PromptProps {
  title: string;
  tone: Tone;
  /** They stay in view when the rest scrolls. */
  actions?: ComponentChildren;
  onSubmit?: () => void;
  children?: ComponentChildren;
}

/** The card that says what is happening, and what to do next. */
export function Prompt({ title, tone, actions, onSubmit = () => {}, children }: PromptProps): JSX.Element {
  return (
    <section class={`panel prompt ${tone}`} aria-label="Next step">
      <Form onSubmit={onSubmit}>
        <h2 aria-live="polite">{title}</h2>
        <div class="prompt-body">{children}</div>
        {actions && <div class="prompt-actions">{actions}</div>}
      </Form>
    </section>
  );
}

/** Why the operator's last command was not carried out. */
export function Obstacles(): JSX.Element {
  const obstacles = useConsole().state.session?.obstacles ?? [];
  return (
    <>
      {obstacles.map(({ severity, line, message }, index) => (
        <Callout key={index} severity={severity}>
          {line === undefined ? capitalised(message) : `Line ${line}: ${message}`}
        </Callout>
      ))}
    </>
  );
}

/** For the end of a program, which on a drip feed is only the end of its sending. */
export function StillCutting(): JSX.Element | null {
  return useConsole().state.session?.link?.dripFeed ? (
    <Callout severity="warning">All is sent, but the control may still be cutting.</Callout>
  ) : null;
}
