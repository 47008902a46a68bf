import { expect, test } from '@jest/globals';
import { Webhook } from 'standardwebhooks';
import { signIn, startEndpoint, WEB_CLIENT } from '../audit/test-helpers/scenario.ts';
import { createTenant, waitFor } from '../harness/index.ts';
import { dataOf, mutate } from '../tenant-api/test-helpers/furnished.ts';
import { openConsole } from './test-helpers/tabs.ts';

export default function webhooksSuite() {
  test('a webhook is made, tested, sent a delivery again, changed and deleted', async () => {
    const [tenant, endpoint] = await Promise.all([createTenant(), startEndpoint(204)]);
    try {
      const other = await mutate(
        tenant,
        'createWebhook',
        { url: endpoint.url, types: ['api.*'] },
        'webhook { id }',
      );
      const tab = await openConsole('/webhooks', tenant.apiKey);
      await tab.press('Create webhook');
      await tab.field('URL').fill(endpoint.url);
      await tab.field('Description').fill('CRM sync');
      await tab.field('group.*').check();
      expect((await tab.submit('Create', tab.dialog)).input.types).toEqual(['grantlog.group.*']);
      const secret = await tab.takeSecret('Signing secret');

      await tab.submit('Send a test');
      await tab.page.getByText('The endpoint accepted the test').waitFor();
      const [{ body, headers }] = endpoint.requests;
      const event = new Webhook(secret).verify(body, headers);
      expect(event).toMatchObject({ type: 'grantlog.webhook.tested.v1' });
      const ofOther = `{ webhookDeliveries(webhookId: "${other.webhook.id}") { nodes { id } } }`;
      expect((await dataOf(tenant.graphql(ofOther))).webhookDeliveries.nodes).toEqual([]);
      await tab.press('Redeliver');
      await tab.submit('Redeliver', tab.dialog);
      await waitFor(() => endpoint.requests.length === 2);
      await tab.press('grantlog.webhook.tested.v1');
      await tab.dialog.getByRole('group', { name: 'The event' }).getByText(event.id).waitFor();
      await tab.press('Close');
      endpoint.status = 503;
      await tab.submit('Send a test');
      await tab.page.getByText('The test failed').waitFor();
      await tab.checkScreen('webhook-deliveries');
      await tab.openMenu('Webhooks');
      await tab.row('CRM sync').getByText('Failing').click();

      await tab.openTab('Settings');
      await tab.field('role.*').check();
      await tab.submit('Save');
      await tab.checkScreen('webhook-settings');
      await tab.press('Rotate secret');
      await tab.submit('Rotate', tab.dialog);
      expect(await tab.takeSecret('Signing secret')).not.toBe(secret);
      await tab.press('Disable');
      await tab.submit('Disable', tab.dialog);
      const stored = async () =>
        (await dataOf(tenant.graphql('{ webhooks { nodes { enabled types } } }'))).webhooks.nodes;
      expect((await stored())[1]).toEqual({
        enabled: false,
        types: ['grantlog.group.*', 'grantlog.role.*'],
      });
      await expect(mutate(tenant, 'testWebhook', { id: event.data.webhookId })).rejects.toThrow(
        'disabled',
      );
      await tab.press('Delete');
      await tab.submit('Delete', tab.dialog);
      expect(await stored()).toHaveLength(1);

      endpoint.status = 204;
      const client = await tenant.createClient({
        ...WEB_CLIENT,
        backchannelLogoutUri: endpoint.url,
      });
      const user = await tenant.createUser();
      await signIn(tenant, client, user);
      await mutate(tenant, 'disableUser', { id: user.id });
      await tab.go(`/clients/${client.id}/logouts`);
      await tab.row('grantlog.user.disabled').getByText('HTTP 204').waitFor();
    } finally {
      endpoint.close();
    }
  });
}
