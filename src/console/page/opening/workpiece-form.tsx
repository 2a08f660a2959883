import type { JSX } from 'preact';
import { TOOL_KINDS } from '../../../inspection/report-words.ts';
import { Button } from '../controls/button.tsx';
import { SelectField, TextField } from '../controls/fields.tsx';
import { AXIS_LETTERS, UNIT_SIGNS } from '../wording/figures.ts';
import { capitalised } from '../wording/names.ts';
import { blankTool, type ToolDraft, USUAL_ANGLES, type WorkpieceDraft } from './workpiece-draft.ts';

const TYPES = (['flat', 'ball', 'bull', 'cone', 'drill'] as const).map(
  (type) => [type, capitalised(TOOL_KINDS[type])] as const,
);

interface WorkpieceFormProps {
  draft: WorkpieceDraft;
  onChange: (draft: WorkpieceDraft) => void;
}

/** The stock and the tools of a ready-made program. */
export function WorkpieceForm({ draft, onChange }: WorkpieceFormProps): JSX.Element {
  const { units, tools } = draft;
  const nextNumber = Math.max(0, ...tools.map(({ number }) => Number(number) || 0)) + 1;
  const setTools = (changed: ToolDraft[]): void => onChange({ ...draft, tools: changed });
  return (
    <>
      <fieldset class="stock-fields">
        <legend>Stock, in the program's coordinates</legend>
        {AXIS_LETTERS.flatMap((letter, axis) =>
          (['min', 'max'] as const).map((end) => (
            <TextField
              key={letter + end}
              label={`${letter} ${end === 'min' ? 'from' : 'to'}`}
              unit={UNIT_SIGNS[units]}
              value={draft[end][axis]}
              onChange={(text) => onChange({ ...draft, [end]: draft[end].with(axis, text) })}
            />
          )),
        )}
      </fieldset>
      <fieldset class="tool-list">
        <legend>Tools, in {UNIT_SIGNS[units]}. A length that is left out is not checked</legend>
        {tools.map((tool, index) => (
          <fieldset key={index} class="tool-fields" aria-label={`Tool row ${index + 1}`}>
            <ToolFields tool={tool} onChange={(changed) => setTools(tools.with(index, changed))} />
            <Button
              kind="quiet"
              icon="close"
              label="Remove this tool"
              refusal={tools.length === 1 ? 'A job needs a tool.' : undefined}
              onPress={() => setTools(tools.toSpliced(index, 1))}
            />
          </fieldset>
        ))}
        <Button icon="plus" onPress={() => setTools([...tools, blankTool(nextNumber)])}>
          Add a tool
        </Button>
      </fieldset>
    </>
  );
}

interface ToolFieldsProps {
  tool: ToolDraft;
  onChange: (tool: ToolDraft) => void;
}

function ToolFields({ tool, onChange }: ToolFieldsProps): JSX.Element {
  const { type } = tool;
  const field = (key: keyof ToolDraft, label: string, placeholder?: string): JSX.Element => (
    <TextField
      label={label}
      keys="decimal"
      placeholder={placeholder}
      value={tool[key]}
      onChange={(text) => onChange({ ...tool, [key]: text })}
    />
  );
  return (
    <>
      {field('number', 'Number')}
      <SelectField
        label="Type"
        options={TYPES}
        value={type}
        onChange={(chosen) => onChange({ ...tool, type: chosen, shape: '' })}
      />
      {field('diameter', 'Diameter')}
      {type === 'bull' && field('shape', 'Corner radius')}
      {(type === 'cone' || type === 'drill') && field('shape', 'Point, °', String(USUAL_ANGLES[type]))}
      {field('fluteLength', 'Flute length')}
      {field('stickout', 'Stickout')}
      {field('holderDiameter', 'Holder Ø')}
    </>
  );
}
