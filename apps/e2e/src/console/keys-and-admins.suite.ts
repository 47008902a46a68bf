import { beforeAll, expect, test } from '@jest/globals';
import { createTenant, graphql } from '../harness/index.ts';
import { dataOf } from '../tenant-api/test-helpers/furnished.ts';
import { openConsole } from './test-helpers/tabs.ts';

export default function keysAndAdminsSuite() {
  let tenant;
  beforeAll(async () => {
    tenant = await createTenant({ signingAlgorithms: ['ES256'] });
  });
  const ask = (query) => dataOf(tenant.graphql(query));

  test('signing keys are rotated, added, scheduled and revoked', async () => {
    const keys = async () =>
      (await ask('{ signingKeys { nodes { id algorithm } } }')).signingKeys.nodes;
    const [first] = await keys();
    const tab = await openConsole('/signing-keys', tenant.apiKey);
    await tab.press('Rotate', tab.section('ES256'));
    await tab.submit('Rotate', tab.dialog);
    await tab.press('Add algorithm');
    await tab.field('Algorithm').selectOption('EdDSA');
    await tab.submit('Add', tab.dialog);
    await tab.field('Rotate every').fill('30');
    await tab.submit('Save');
    expect((await ask('{ tenant { keyRotationDays } }')).tenant.keyRotationDays).toBe(30);
    await tab.checkScreen('signing-keys');
    await tab.press(`Public JWK of ${first.id}`);
    await tab.dialog.getByText('P-256').waitFor();
    await tab.press('Close');
    await tab.press(`Revoke the key ${first.id}`);
    await tab.dialog.getByRole('textbox').fill('ES256');
    await tab.submit('Revoke', tab.dialog);
    expect(await keys()).not.toContainEqual(first);
    expect((await keys()).map(({ algorithm }) => algorithm)).toEqual(['ES256', 'EdDSA']);
  });

  test('an API key is shown once, has its events, and is revoked', async () => {
    const tab = await openConsole('/api-keys', tenant.apiKey);
    await tab.press('Create API key');
    await tab.field('Name').fill('Nightly report');
    await tab.field('Expires').selectOption('In 30 days');
    await tab.submit('Create', tab.dialog);
    const key = await tab.takeSecret('API key');
    const viewer = async () => (await graphql(key, '{ viewer { role } }')).data?.viewer ?? null;
    expect(await viewer()).toEqual({ role: 'READ_ONLY' });
    await tab.row('Nightly report').getByText('in 30 days').waitFor();
    await tab.checkScreen('api-keys');
    await tab.row('Nightly report').getByRole('link').click();
    await tab.press('Revoke the key Nightly report');
    await tab.submit('Revoke', tab.dialog);
    expect(await viewer()).toBeNull();
    await tab.openTab('Events');
    await tab.row('grantlog.apikey.revoked').waitFor();
    await tab.openMenu('API keys');
    await tab.row('Nightly report').waitFor();
    await tab.field('Search by name').fill('FIRST');
    await tab.row('Nightly report').waitFor({ state: 'detached' });
    await tab.row('This session').getByRole('link').click();
    await tab.row('grantlog.apikey.revoked').waitFor();
  });

  test('admins are added, changed and removed, except the last', async () => {
    await tenant.createUser({ name: 'Day shift' });
    await tenant.createUser({ name: 'Night shift' });
    const roles = async () =>
      (await ask('{ admins { nodes { role } } }')).admins.nodes.map(({ role }) => role);
    const tab = await openConsole('/admins', tenant.apiKey);
    await tab.page.getByText('No named admins yet').waitFor();
    expect(await tab.field('Sign-in URL').inputValue()).toBe(`${tenant.issuer}/sign-in/console`);
    for (const name of ['Day shift', 'Night shift']) {
      await tab.press('Add admin');
      await tab.pick('User', name, tab.dialog);
      await tab.submit('Add', tab.dialog);
    }
    await tab.press('Change role of Night shift');
    await tab.field('Read-only').check();
    await tab.submit('Save', tab.dialog);
    expect(await roles()).toEqual(['ADMIN', 'READ_ONLY']);
    await tab.checkScreen('admins');
    await tab.press('Remove Day shift');
    await tab.submit('Remove', tab.dialog);
    await tab.dialog.getByRole('alert').getByText('last admin').waitFor();
    await tab.press('Cancel');
    await tab.row('Night shift').getByRole('link').click();
    await tab.openTab('Events');
    await tab.press('Remove Night shift');
    await tab.submit('Remove', tab.dialog);
    await tab.row('grantlog.admin.removed').waitFor();
    expect(await roles()).toEqual(['ADMIN']);
  });
}
