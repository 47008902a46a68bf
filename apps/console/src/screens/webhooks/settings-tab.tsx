import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { showSecrets } from '../../dialogs/secrets-dialog.tsx';
import { counted, formatDuration, UNITS } from '../../display/durations.ts';
import { Notice } from '../../display/notice.tsx';
import { DurationField } from '../../fields/number-fields.tsx';
import { FormCard } from '../../forms/form-card.tsx';
import { useForm } from '../../forms/use-form.ts';
import { ActionRow, Section } from '../../page/section.tsx';
import { EndpointFields } from './endpoint-fields.tsx';
import type { Webhook } from './webhook.tsx';

const Update = graphql(`
  mutation UpdateWebhook($input: UpdateWebhookInput!) {
    updateWebhook(input: $input) {
      webhook {
        id
      }
    }
  }
`);

const Rotate = graphql(`
  mutation RotateWebhookSecret($input: RotateWebhookSecretInput!) {
    rotateWebhookSecret(input: $input) {
      secret
    }
  }
`);

const Delete = graphql(`
  mutation DeleteWebhook($id: ID!) {
    deleteWebhook(input: { id: $id }) {
      webhook {
        id
      }
    }
  }
`);

function RotateSecret({ id }: { id: string }): ReactNode {
  const form = useForm({
    mutation: Rotate,
    saved: { overlapSeconds: UNITS.day },
    variables: (_, values) => ({ input: { id, ...values } }),
    onDone: ({ rotateWebhookSecret: { secret } }) =>
      showSecrets({ title: "The webhook's new secret", secrets: { 'Signing secret': secret } }),
  });
  const { overlapSeconds } = form.values;
  return (
    <FormDialog title="Rotate the signing secret?" form={form} submitLabel="Rotate">
      <DurationField
        label="Overlap"
        description="How long deliveries are signed with both secrets: 30 days at most, and 0 after a leak."
        {...form.field('overlapSeconds')}
      />
      <Notice tone={overlapSeconds > 0 ? 'info' : 'warning'}>
        The current secret stops signing{' '}
        {overlapSeconds > 0 ? `in ${formatDuration(overlapSeconds)}` : 'at once'}.
      </Notice>
    </FormDialog>
  );
}

export function SettingsTab({ webhook }: { webhook: Webhook }): ReactNode {
  const { id, url, description, types, mediaType, enabled, pendingDeliveries } = webhook;
  const form = useForm({
    mutation: Update,
    saved: { url, description, types, mediaType },
    variables: (changed) => ({ input: { id, ...changed } }),
    done: 'Webhook saved',
  });
  return (
    <>
      <FormCard
        title="Endpoint"
        description="With a new URL, pending deliveries are sent there at once."
        form={form}
      >
        <EndpointFields form={form} />
      </FormCard>
      {!form.readOnly && (
        <Section title="Danger zone">
          <ActionRow
            title="Rotate the secret"
            description="Your endpoint verifies each delivery with it."
          >
            <DialogButton label="Rotate secret">
              <RotateSecret id={id} />
            </DialogButton>
          </ActionRow>
          <ActionRow
            title={enabled ? 'Disable the webhook' : 'Enable the webhook'}
            description="While it is disabled, its events wait."
          >
            <ConfirmButton
              label={enabled ? 'Disable' : 'Enable'}
              look="plain"
              title={`${enabled ? 'Disable' : 'Enable'} this webhook?`}
              consequences={
                enabled
                  ? [
                      'Nothing is sent until you enable it.',
                      'Its events wait for as long as the audit trail keeps them.',
                    ]
                  : ['The events that have waited are sent now.']
              }
              mutation={Update}
              variables={{ input: { id, enabled: !enabled } }}
              done={enabled ? 'Webhook disabled' : 'Webhook enabled'}
            />
          </ActionRow>
          <ActionRow title="Delete the webhook" description="This cannot be undone.">
            <ConfirmButton
              label="Delete"
              title={`Delete ${description || url}?`}
              consequences={[
                `No more events are sent to ${url}, and its secret is erased.`,
                pendingDeliveries > 0 &&
                  `${counted(pendingDeliveries, 'pending delivery', 'pending deliveries')} will not be sent.`,
              ]}
              mutation={Delete}
              variables={{ id }}
              done="Webhook deleted"
              leaveTo="/webhooks"
            />
          </ActionRow>
        </Section>
      )}
    </>
  );
}
