import { readFile } from 'node:fs/promises';
import { expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { createTenant } from '../harness/index.ts';
import { openConsole } from './test-helpers/tabs.ts';

let made;
const ownTenant = () =>
  (made ??= createTenant({ name: 'Harborline', signingAlgorithms: ['ES256'] }));
const read = async (tenant, query) => (await tenant.graphql(query)).data;

export default function settingsSuite() {
  test('the URLs are those of discovery, and the settings are saved', async () => {
    const tenant = await ownTenant();
    await tenant.createClient();
    const tab = await openConsole('/settings', tenant.apiKey);
    await tab
      .section('Quotas')
      .getByText(/^1 of /)
      .nth(1)
      .waitFor();
    const [, discovery, ...urls] = await tab.section('URLs').locator('dd').allTextContents();
    expect(Object.values(await (await fetch(discovery)).json())).toEqual(
      expect.arrayContaining(urls),
    );
    await tab.page.getByRole('radio', { name: 'Nothing' }).check();
    await tab.submit('Save', tab.section('IP addresses'));
    await tab.checkScreen('settings');

    await tab.openTab('Tokens');
    await tab.field('Format').selectOption('Opaque');
    expect(await tab.submit('Save', tab.section('Access tokens'))).toEqual({
      input: { tokens: { accessTokenFormat: 'OPAQUE' } },
    });
    await tab.openTab('Scopes');
    await tab.press('Describe a scope');
    await tab.field('Scope 1').fill('rates:read');
    await tab.field('Description 1').fill('See your rates');
    await tab.submit('Save');
    await tab.openTab('Self-registration');
    await tab.page.getByRole('radio', { name: /^Whoever/ }).check();
    await tab.submit('Save');
    await tab.press('Create token');
    await tab.field('Name').fill('Partners');
    await tab.submit('Create', tab.dialog);
    expect(await tab.takeSecret('Token')).toMatch(/^\S{20,}$/);
    await tab.row('0 of 1').waitFor();
    await tab.checkScreen('settings-registration');
    await tab.press('Revoke Partners');
    await tab.submit('Revoke', tab.dialog);
    expect(
      await read(
        tenant,
        '{ tenant { addressLogging scopes { name } registration { mode } } initialAccessTokens { nodes { id } } }',
      ),
    ).toEqual({
      tenant: {
        addressLogging: 'OFF',
        scopes: [{ name: 'rates:read' }],
        registration: { mode: 'TOKEN' },
      },
      initialAccessTokens: { nodes: [] },
    });
  });

  test('the file is downloaded, and another is applied only after its dry run', async () => {
    const tenant = await ownTenant();
    const tab = await openConsole('/settings/file', tenant.apiKey);
    const [download] = await Promise.all([
      tab.page.waitForEvent('download'),
      tab.press('Download'),
    ]);
    expect(parse(await readFile(await download.path(), 'utf8'))).toEqual(
      (await read(tenant, '{ configuration }')).configuration,
    );

    await tab.field('Configuration').fill('clients: [');
    await tab.press('Dry run');
    await tab.page.getByText('This is not YAML or JSON.').waitFor();
    const file =
      'version: 1\nclients:\n  - id: report-job\n    name: Report job\n    grantTypes: [client_credentials]\n';
    await tab.page
      .locator('input[type=file]')
      .setInputFiles({ name: 'a.yaml', mimeType: 'application/yaml', buffer: Buffer.from(file) });
    await tab.page.getByText('This is not YAML or JSON.').waitFor({ state: 'detached' });
    await tab.submit('Dry run');
    await tab.row('report-job').waitFor();
    const client = async () => (await read(tenant, '{ client(id: "report-job") { name } }')).client;
    expect(await client()).toBeNull();
    await tab.checkScreen('settings-file');
    await tab.press('Apply');
    await tab.submit('Apply', tab.dialog);
    expect(await tab.takeSecret('Client secret of report-job')).toMatch(/^glcs_/);
    expect(await client()).toEqual({ name: 'Report job' });
  });

  test("rotating the secret keeps the console's session, and revoking all tokens ends it", async () => {
    const tenant = await ownTenant();
    const tab = await openConsole('/settings', tenant.apiKey);
    tab.allowErrors(/401/);
    await tab.press('Rotate');
    await tab.submit('Rotate', tab.dialog);
    await tab.toast('Secret rotated');
    await tab.press('Revoke all');
    await tab.dialog.getByRole('textbox').fill(tenant.slug);
    await tab.submit('Revoke all', tab.dialog);
    await tab.page
      .getByText(/session has ended/i)
      .first()
      .waitFor();
  });
}
