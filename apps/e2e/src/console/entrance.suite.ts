import { expect, test } from '@jest/globals';
import { server } from '../harness/index.ts';
import { typeLogin } from '../pages/test-helpers/site.ts';
import { company, mutate } from './test-helpers/company.ts';
import { linkFor, openSignedOut } from './test-helpers/tabs.ts';

async function typeKey(tab, key) {
  await tab.field('API key or operator key').fill(key);
  await tab.submit('Sign in');
}

export default function entranceSuite() {
  test('a link works once and leaves the URL, a key works until revoked, and the operator gets in', async () => {
    const { tenant } = await company();
    const input = { name: 'Release desk' };
    const key = await mutate(
      tenant,
      'createApiKey',
      'CreateApiKeyInput',
      input,
      'secret apiKey { id }',
    );
    const link = await linkFor(key.secret);
    const tab = await openSignedOut();
    await tab.page.goto(link);
    await tab.toast(`Signed in to Harborline Freight (${tenant.slug})`);
    expect(tab.page.url()).not.toContain('ticket');
    await tab.press('Sign out');
    await tab.heading('Sign in to the console');
    await tab.page.goto(link);
    await tab.page.getByText('It has been used or has expired').waitFor();
    await tab.checkScreen('sign-in-link-used');

    await tab.go('/apis');
    await tab.press('Use a key');
    await typeKey(tab, 'not-a-key');
    await tab.page.locator('[name=key][aria-invalid=true]').waitFor();
    await tab.checkScreen('sign-in-key');
    await typeKey(tab, key.secret);
    await tab.row('Shipments API').waitFor();
    const kept = await tab.page.evaluate(() =>
      JSON.stringify([localStorage, sessionStorage, globalThis.document.cookie]),
    );
    expect(kept).not.toMatch(/gl[a-z]+_/);

    await mutate(tenant, 'revokeApiKey', 'IdInput', { id: key.apiKey.id });
    await tab.openMenu('Clients');
    await tab.heading('Your session has ended');
    await tab.checkScreen('session-ended');
    await tab.press('Sign in again');
    await tab.press('Use a key');
    await typeKey(tab, server.operatorKey);
    await tab.page.getByRole('banner').getByText('All tenants').waitFor();
  });

  test('a named admin signs in at their issuer, and comes back to the page they asked for', async () => {
    const { tenant } = await company();
    const user = await tenant.createUser({
      name: 'Audit Lead',
      email: 'audit.lead@harborline.example',
    });
    const appoint =
      'mutation ($id: ID!) { addAdmin(input: { id: $id, role: READ_ONLY }) { __typename } }';
    expect((await tenant.graphql(appoint, { id: user.id })).errors).toBeUndefined();
    const tab = await openSignedOut();
    await tab.go('/apis?search=billing');
    await tab.field('Tenant').fill('nobody-here');
    await tab.submit('Continue');
    await tab.page.locator('[name=slug][aria-invalid=true]').waitFor();
    await tab.field('Tenant').fill(tenant.slug);
    await tab.checkScreen('sign-in');
    await tab.press('Continue');
    await typeLogin(tab.page, { ...user, username: user.email });
    await tab.row('Billing API').waitFor();
    expect(tab.path()).toBe('/apis?search=billing');
    await tab.page.getByRole('banner').getByText('Audit Lead').waitFor();
  });
}
