import { expect, test } from '@jest/globals';
import { company } from './test-helpers/company.ts';
import { openConsole } from './test-helpers/tabs.ts';

export default function clientsSuite() {
  const statusOf = async (client) => {
    const { tenant } = await company();
    return (await tenant.post('/token', { grant_type: 'client_credentials' }, client)).status;
  };

  test('the list is searched and filtered by the server, from the URL', async () => {
    const tab = await openConsole('/clients');
    await tab.row('Customer Portal').waitFor();
    await tab.checkScreen('clients');
    await tab.field('Search by name or ID').fill('RATE imp');
    await tab.row('Customer Portal').waitFor({ state: 'detached' });
    expect(await tab.row('Old Rate Importer').innerText()).toContain('Disabled');
    await tab.field('Status').selectOption('Active');
    await tab.page.getByText('Nothing matches').waitFor();
    expect(tab.path()).toBe('/clients?search=RATE+imp&status=active');
  });

  test('a client is made, has its secret rotated, and is disabled and deleted', async () => {
    const tab = await openConsole('/clients');
    await tab.press('Create client');
    await tab.field('Name').fill('Label Printer');
    await tab.field('Redirect URIs 1').fill('http://printer.example.com/cb');
    await tab.page.getByRole('checkbox', { name: 'Client credentials' }).check();
    await tab.submit('Create', tab.dialog);
    await tab.dialog.getByText(/^Entry 1 must/).waitFor();
    await tab.checkScreen('client-create');
    await tab.field('Redirect URIs 1').fill('https://printer.example.com/cb');
    await tab.submit('Create', tab.dialog);
    const id = await tab.field('Client ID').inputValue();
    await tab.checkScreen('client-secret');
    const first = { id, secret: await tab.takeSecret('Client secret') };

    await tab.openTab('Credentials');
    await tab.press('Rotate secret');
    await tab.field('Unit of Overlap').selectOption('hours');
    expect(await tab.submit('Rotate', tab.dialog)).toEqual({ input: { id, overlapSeconds: 3600 } });
    const second = { id, secret: await tab.takeSecret('Client secret') };
    await tab.page.getByText('The previous secret still works').waitFor();
    await tab.checkScreen('client-credentials');
    expect([await statusOf(first), await statusOf(second)]).toEqual([200, 200]);

    await tab.openTab('Settings');
    await tab.press('Disable');
    await tab.submit('Disable', tab.dialog);
    expect(await statusOf(second)).toBe(401);
    await tab.press('Delete');
    await tab.dialog.getByText('refresh tokens and grants are revoked').waitFor();
    expect(await tab.dialog.getByRole('button', { name: 'Delete' }).isDisabled()).toBe(true);
    await tab.dialog.getByRole('textbox').fill('Label Printer');
    await tab.checkScreen('client-delete');
    await tab.submit('Delete', tab.dialog);
    await tab.row('Customer Portal').waitFor();
    expect(await tab.row('Label Printer').count()).toBe(0);
  });

  test('a client keeps the id and secret of another server, and its secret is never shown', async () => {
    const client = { id: 'tariff-sync', secret: 'its-secret-from-before' };
    const tab = await openConsole('/clients');
    await tab.press('Create client');
    await tab.field('Name').fill('Tariff Sync');
    for (const name of ['Authorization code', 'Refresh token', 'Client credentials']) {
      await tab.page.getByRole('checkbox', { name }).click();
    }
    await tab.page.getByRole('switch', { name: 'Keep an ID and secret' }).check();
    await tab.field('Client ID').fill(client.id);
    await tab.field('Client secret').fill(client.secret);
    await tab.press('Show GraphQL');
    expect(await tab.dialog.innerText()).toContain('"secret": "********"');
    expect((await tab.submit('Create', tab.dialog)).input).toMatchObject({ ...client, scopes: [] });
    expect(await statusOf(client)).toBe(200);

    await tab.openTab('Credentials');
    await tab.field('JWK Set').fill('{ "keys": ');
    await tab.submit('Save', tab.section('Public keys'));
    await tab.page.getByText('This is not valid JSON.').waitFor();
  });

  test('an inherited value is shown as inherited, and can be overridden and reset', async () => {
    const { id } = (await company()).clients.portal;
    const tab = await openConsole(`/clients/${id}/tokens`);
    const card = tab.section('Refresh tokens');
    await tab.field('Grace period').fill('5');
    expect(await tab.submit('Save', card)).toEqual({ input: { id, refreshGraceSeconds: 5 } });
    expect(await card.getByText('Inherited from the tenant').count()).toBe(2);
    await tab.checkScreen('client-tokens');
    await card.getByRole('button', { name: /^Reset to/ }).click();
    expect(await tab.submit('Save', card)).toEqual({ input: { id, refreshGraceSeconds: null } });
    expect(await card.getByText('Inherited from the tenant').count()).toBe(3);
  });

  test('limiting a client to a group shows in the preview of its tokens', async () => {
    const { clients, groups } = await company();
    const { id } = clients.gateway;
    const tab = await openConsole(`/clients/${id}/security`);
    await tab.checkScreen('client-security');
    await tab.openTab('Access');
    await tab.section('Token exchange').waitFor();
    await tab.field('Subject clients').click();
    await tab.page.getByRole('option', { name: 'Driver App' }).waitFor();
    await tab.checkScreen('client-access');

    await tab.go(`/clients/${clients.driver.id}/access`);
    await tab.pick('Allowed groups', 'Operations');
    const { input } = await tab.submit('Save', tab.section('Users'));
    expect(input.allowedGroupIds).toEqual([groups.operations.id]);
    await tab.openTab('Preview');
    await tab.pick('User', 'Billing Lead');
    await tab.page.getByText('This user would be refused').waitFor();
    await tab.pick('User', 'Dispatch Lead');
    await tab.page.getByRole('group', { name: 'ID token' }).getByText('dispatch.lead@').waitFor();
    await tab.checkScreen('client-preview');
  });

  test('a grant is listed under its user and revoked, and new events arrive by themselves', async () => {
    const { tenant, clients, users } = await company();
    const client = await tenant.createClient({
      ...clients.scanner,
      id: undefined,
      secret: undefined,
      name: 'Dock Tablet',
    });
    const { email: username, password } = users.dispatcher;
    const signIn = { grant_type: 'password', username, password };
    const { body } = await tenant.post('/token', signIn, client);
    const tab = await openConsole(`/clients/${client.id}/grants`);
    await tab.row('Dispatch Lead').waitFor();
    await tab.checkScreen('client-grants');
    await tab.press('Revoke');
    await tab.submit('Revoke', tab.dialog);
    await tab.row('Revoked').waitFor();
    const refresh = { grant_type: 'refresh_token', refresh_token: body.refresh_token };
    expect((await tenant.post('/token', refresh, client)).body.error).toBe('invalid_grant');

    const following = tab.page.waitForResponse((response) =>
      response.headers()['content-type']?.includes('event-stream'),
    );
    await tab.openTab('Events');
    await following;
    await tenant.post('/token', signIn, { ...client, secret: 'not-its-secret' });
    await tab.row(/failed to authenticate/).waitFor();
  });
}
