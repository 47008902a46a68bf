import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql, type ResultOf } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { showSecrets } from '../../dialogs/secrets-dialog.tsx';
import { counted } from '../../display/durations.ts';
import { Notice } from '../../display/notice.tsx';
import { StatusBadge, type Tone } from '../../display/status-badge.tsx';
import { NameCell, Table } from '../../lists/table.tsx';
import { Section } from '../../page/section.tsx';
import { useTenant } from '../../session/viewer.ts';

export const Apply = graphql(`
  mutation ApplyConfiguration($input: ApplyConfigurationInput!) {
    applyConfiguration(input: $input) {
      steps {
        action
        kind
        id
        fields
        clientSecret
        signingSecret
      }
    }
  }
`);

export type Step = ResultOf<typeof Apply>['applyConfiguration']['steps'][number];

const TONES: Record<string, Tone> = { create: 'success', update: 'info', delete: 'danger' };

function showNewSecrets(steps: Step[]): void {
  const secrets = steps.flatMap(({ id, clientSecret, signingSecret }) => [
    [`Client secret of ${id}`, clientSecret] as const,
    [`Signing secret of ${id}`, signingSecret] as const,
  ]);
  showSecrets({ title: 'New secrets', secrets: Object.fromEntries(secrets) });
}

interface Props {
  steps: Step[];
  input: { configuration: unknown; prune: boolean };
  onApplied: () => void;
}

/** What a dry run found, and the button that makes it so. */
export function Plan({ steps, input, onApplied }: Props): ReactNode {
  const { slug } = useTenant();
  if (steps.length === 0)
    return <Notice tone="success">The tenant matches this file already.</Notice>;
  const deletions = steps.filter(({ action }) => action === 'delete').length;
  return (
    <Section
      title="What would change"
      description="Nothing has been changed yet."
      wide
      footer={
        <Group justify="flex-end">
          <ConfirmButton
            label="Apply"
            small
            look={deletions > 0 ? 'danger' : 'primary'}
            title={`Apply ${counted(steps.length, 'change')}?`}
            consequences={[
              'The tenant is made to match the file, all at once or not at all.',
              deletions > 0 &&
                `${counted(deletions, 'object')} will be deleted. A deleted client's tokens are revoked.`,
              'The secrets of new clients are shown once.',
            ]}
            {...(deletions > 0 && { typeToConfirm: slug })}
            mutation={Apply}
            variables={{ input: { ...input, dryRun: false } }}
            done="Configuration applied"
            onDone={({ applyConfiguration }) => {
              showNewSecrets(applyConfiguration.steps);
              onApplied();
            }}
          />
        </Group>
      }
    >
      <Table
        label="Changes"
        rows={steps}
        keyOf={({ action, kind, id }) => `${action} ${kind} ${id}`}
        columns={[
          {
            title: 'Action',
            width: 110,
            cell: ({ action }) => (
              <StatusBadge tone={TONES[action] ?? 'neutral'}>{action}</StatusBadge>
            ),
          },
          { title: 'Object', cell: ({ kind, id }) => <NameCell name={id} detail={kind} /> },
          {
            title: 'Fields',
            cell: ({ fields }) => <Text style={{ whiteSpace: 'normal' }}>{fields.join(', ')}</Text>,
          },
        ]}
      />
    </Section>
  );
}
