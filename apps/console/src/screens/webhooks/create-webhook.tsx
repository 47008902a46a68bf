import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { graphql } from '../../api/graphql.ts';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { showSecrets } from '../../dialogs/secrets-dialog.tsx';
import { useForm } from '../../forms/use-form.ts';
import { pathTo } from '../../navigation/paths.ts';
import { EndpointFields, type Settings } from './endpoint-fields.tsx';

const Create = graphql(`
  mutation CreateWebhook($input: CreateWebhookInput!) {
    createWebhook(input: $input) {
      webhook {
        id
      }
      secret
    }
  }
`);

const DEFAULTS: Settings = { url: '', description: '', types: [], mediaType: 'JSON' };

export function CreateWebhook(): ReactNode {
  const [, navigate] = useLocation();
  const form = useForm({
    mutation: Create,
    saved: DEFAULTS,
    variables: (_, input) => ({ input }),
    onDone({ createWebhook: { webhook, secret } }) {
      showSecrets({ title: 'The webhook was created', secrets: { 'Signing secret': secret } });
      navigate(pathTo('webhooks', webhook.id));
    },
  });
  return (
    <FormDialog title="Create a webhook" form={form} submitLabel="Create">
      <EndpointFields form={form} />
    </FormDialog>
  );
}
