import { exec } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from '@jest/globals';
import { company, mutate } from './test-helpers/company.ts';
import { openConsole } from './test-helpers/tabs.ts';

export default function formsSuite() {
  async function openClient(name) {
    const { tenant } = await company();
    const redirectUris = ['https://quotes.harborline.example/callback'];
    const { id } = await tenant.createClient({ name, redirectUris, scopes: ['rates:read'] });
    const tab = await openConsole(`/clients/${id}`);
    await tab.heading(name);
    const stored = async () =>
      (await tenant.graphql('query ($id: ID!) { client(id: $id) { name scopes } }', { id })).data
        .client;
    return { tenant, id, tab, stored };
  }

  test('a form sends only what changed, as it shows, and keeps what the server refused', async () => {
    const { tenant, id, tab, stored } = await openClient('Quote Desk');
    const [general, urls] = [tab.section('General'), tab.section('URLs')];
    await tab.press('Add another', urls);
    await tab.page.keyboard.type('https://quotes.harborline.example/#back');
    await tab.submit('Save', urls);
    await urls.getByText(/^Entry 2 /).waitFor();
    expect(await tab.page.locator(':focus').getAttribute('aria-label')).toBe('Redirect URIs 2');

    await mutate(tenant, 'updateClient', 'UpdateClientInput', { id, scopes: ['rates:write'] });
    await tab.field('Name').fill('Quoting');
    await tab.press('Show GraphQL', general);
    const shown = JSON.parse(await general.getByRole('group', { name: 'Variables' }).innerText());
    expect(shown).toEqual({ input: { id, name: 'Quoting' } });
    await tab.checkScreen('client-settings');
    expect(await tab.submit('Save', general)).toEqual(shown);
    await tab.heading('Quoting');
    expect(await stored()).toEqual({ name: 'Quoting', scopes: ['rates:write'] });
    expect(await tab.field('Redirect URIs 2').inputValue()).toContain('#back');

    const name = `Quotes' "desk" $HOME`;
    await tab.field('Name').fill(name);
    await tab.press('Copy as curl');
    await tab.toast('Copied');
    const command = await tab.page.evaluate(() => navigator.clipboard.readText());
    const env = { PATH: process.env.PATH, GRANTLOG_API_KEY: tenant.apiKey };
    await promisify(exec)(command, { env });
    expect((await stored()).name).toBe(name);
  });

  test("a list does not undo someone else's change unless it is saved twice", async () => {
    const { tenant, id, tab, stored } = await openClient('Tariff Desk');
    const general = tab.section('General');
    await general.getByPlaceholder('Add a scope').pressSequentially('email ');
    await mutate(tenant, 'updateClient', 'UpdateClientInput', { id, scopes: ['profile'] });
    await tab.press('Save', general);
    await general
      .getByText(/^Someone else has changed this/)
      .first()
      .waitFor();
    expect((await stored()).scopes).toEqual(['profile']);
    await tab.submit('Save', general);
    expect((await stored()).scopes).toEqual(['rates:read', 'email']);
  });

  test('unsaved changes are not lost to a link or the Back button without a question', async () => {
    const { id, tab, stored } = await openClient('Claims Desk');
    await tab.openTab('Security');
    await tab.openTab('Settings');
    await tab.field('Name').fill('Claims');
    await tab.openMenu('APIs');
    await tab.press('Keep editing');
    await tab.page.evaluate(() => globalThis.history.back());
    await tab.heading('Leave without saving?');
    expect([tab.path(), await tab.field('Name').inputValue()]).toEqual([
      `/clients/${id}`,
      'Claims',
    ]);
    await tab.press('Discard changes');
    await tab.section('DPoP').waitFor();
    expect((await stored()).name).toBe('Claims Desk');
  });
}
