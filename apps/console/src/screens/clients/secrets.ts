import { showSecrets } from '../../dialogs/secrets-dialog.tsx';

interface Payload {
  client: { id: string; name: string };
  clientSecret?: string | null;
  signingSecret?: string | null;
}

/** Any change of a client may generate a secret, as when its keys are taken away. */
export function showClientSecrets({ client, clientSecret, signingSecret }: Payload): void {
  showSecrets({
    title: `New secret for ${client.name}`,
    beside: { 'Client ID': client.id },
    secrets: { 'Client secret': clientSecret, 'Signing secret': signingSecret },
  });
}
