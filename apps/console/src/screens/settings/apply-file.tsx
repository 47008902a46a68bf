import { Button, FileButton } from '@mantine/core';
import { useMemo, useState, type ReactNode } from 'react';
import { SwitchField } from '../../fields/choice-fields.tsx';
import { TextField } from '../../fields/text-field.tsx';
import { FormElement, FormFailure } from '../../forms/form-element.tsx';
import { ShowGraphql } from '../../forms/show-graphql.tsx';
import { useForm } from '../../forms/use-form.ts';
import { useUnsavedWarning } from '../../navigation/unsaved.ts';
import { Section } from '../../page/section.tsx';
import { Apply, Plan, type Step } from './plan.tsx';
import { MAX_FILE_BYTES, readConfiguration, TOO_LARGE } from './read-configuration.ts';

export function ApplyFile(): ReactNode {
  const [text, setText] = useState('');
  const [prune, setPrune] = useState(false);
  const [refusal, setRefusal] = useState<string>();
  const [plan, setPlan] = useState<{ text: string; prune: boolean; steps: Step[] }>();
  const { configuration, mistake } = useMemo(() => readConfiguration(text), [text]);
  useUnsavedWarning(text.trim() !== '');
  const form = useForm({
    mutation: Apply,
    saved: {},
    variables: () => ({ input: { configuration, prune, dryRun: true } }),
    onDone: ({ applyConfiguration: { steps } }) => setPlan({ text, prune, steps }),
  });

  function change(next: string): void {
    setText(next);
    setRefusal(undefined);
    form.reset();
  }

  async function choose(file: File | null): Promise<void> {
    if (!file) return;
    if (file.size > MAX_FILE_BYTES) return setRefusal(TOO_LARGE);
    change(await file.text());
  }

  function check(): void {
    setPlan(undefined);
    setRefusal(mistake);
    if (!mistake) void form.submit();
  }

  return (
    <>
      <FormElement form={form} onSubmit={check}>
        <Section
          title="Apply a file"
          description="A dry run comes first. Only the grantlog command fills in values from the environment."
          footer={
            <ShowGraphql request={form.request}>
              <Button type="submit" size="xs" disabled={!text.trim()} loading={form.sending}>
                Dry run
              </Button>
            </ShowGraphql>
          }
        >
          <TextField
            label="Configuration"
            description="Paste YAML or JSON, or choose a file."
            code
            rows={12}
            value={text}
            onChange={change}
            error={refusal}
          />
          {/* A new key lets the same file be chosen again. */}
          <FileButton key={text} accept=".yaml,.yml,.json" onChange={(file) => void choose(file)}>
            {(props) => (
              <Button variant="default" size="xs" w="fit-content" {...props}>
                Choose a file
              </Button>
            )}
          </FileButton>
          <SwitchField
            label="Delete what the file leaves out"
            description="Only for the lists that the file has."
            value={prune}
            onChange={setPrune}
          />
          <FormFailure form={form} />
        </Section>
      </FormElement>
      {plan?.text === text && plan.prune === prune && (
        <Plan
          steps={plan.steps}
          input={{ configuration, prune }}
          onApplied={() => {
            setPlan(undefined);
            change('');
          }}
        />
      )}
    </>
  );
}
