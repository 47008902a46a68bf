import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { formatDuration, UNITS } from '../../display/durations.ts';
import { Notice } from '../../display/notice.tsx';
import { DurationField } from '../../fields/number-fields.tsx';
import { useForm } from '../../forms/use-form.ts';
import type { Client } from './client.ts';
import { showClientSecrets } from './secrets.ts';

const Rotate = graphql(`
  mutation RotateClientSecret($input: RotateClientSecretInput!) {
    rotateClientSecret(input: $input) {
      client {
        id
        name
      }
      clientSecret
    }
  }
`);

export function RotateSecret({ client }: { client: Client }): ReactNode {
  const form = useForm({
    mutation: Rotate,
    saved: { overlapSeconds: UNITS.day },
    variables: (_, values) => ({ input: { id: client.id, ...values } }),
    onDone: ({ rotateClientSecret }) => showClientSecrets(rotateClientSecret),
  });
  const { overlapSeconds } = form.values;
  return (
    <FormDialog title={`Rotate the secret of ${client.name}?`} form={form} submitLabel="Rotate">
      <Text>The client gets a new secret. The tokens that it holds are not revoked.</Text>
      <DurationField
        label="Overlap"
        description="How long both secrets work while you deploy: 90 days at most, and 0 after a leak."
        {...form.field('overlapSeconds')}
      />
      <Notice tone={overlapSeconds > 0 ? 'info' : 'warning'}>
        The current secret stops working{' '}
        {overlapSeconds > 0 ? `in ${formatDuration(overlapSeconds)}` : 'at once'}.
        {client.previousSecretExpiresAt && ' The one before it stops at once.'}
      </Notice>
    </FormDialog>
  );
}
