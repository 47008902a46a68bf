import { expect, test } from '@jest/globals';
import { createTenant } from '../harness/index.ts';
import { dataOf } from '../tenant-api/test-helpers/furnished.ts';
import { mutate } from './test-helpers/company.ts';
import { openConsole } from './test-helpers/tabs.ts';

export default function rolesSuite() {
  test('a role is made, gets permissions and holders, has its scopes restricted, and is deleted', async () => {
    const tenant = await createTenant();
    const resource = 'https://api.harborline.example/customs';
    const scopes = ['forms:read', 'forms:sign'];
    await mutate(tenant, 'createApi', 'CreateApiInput', { name: 'Customs API', resource, scopes });
    await tenant.createUser({ name: 'Customs Lead' });
    await tenant.createUser({ name: 'Fleet Lead' });
    await mutate(tenant, 'createGroup', 'CreateGroupInput', { name: 'Fleet' });
    const query =
      '{ tenant { restrictedScopes } roles { nodes { permissions { scope resource } } } }';
    const read = () => dataOf(tenant.graphql(query));

    const tab = await openConsole('/roles', tenant.apiKey);
    await tab.press('Create role');
    await tab.field('Name').fill('Broker');
    await tab.submit('Create', tab.dialog);
    await tab.pick('Add an API', 'Customs');
    await tab.field('forms:sign').check();
    await tab.submit('Save', tab.section('Permissions'));
    await tab.page.getByText('forms:sign is not restricted').waitFor();
    await tab.checkScreen('role-settings');
    await tab.press('Restrict');
    await tab.submit('Restrict', tab.dialog);
    expect(await read()).toEqual({
      tenant: { restrictedScopes: ['forms:sign'] },
      roles: { nodes: [{ permissions: [{ scope: 'forms:sign', resource }] }] },
    });

    await tab.openTab('Users');
    await tab.press('Assign to a user');
    await tab.pick('User', 'Customs Lead');
    await tab.submit('Assign', tab.dialog);
    await tab.row('Customs Lead').waitFor();
    expect(await tab.page.locator('tbody tr').count()).toBe(1);
    const roleIds = [tab.path().split('/')[2]];
    await mutate(tenant, 'createGroup', 'CreateGroupInput', { name: 'Brokers', roleIds });
    await tab.openTab('Groups');
    await tab.row('Brokers').waitFor();
    expect(await tab.page.locator('tbody tr').count()).toBe(1);

    await tab.openTab('Settings');
    await tab.press('Delete');
    await tab.dialog.getByRole('textbox').fill('Broker');
    await tab.submit('Delete', tab.dialog);
    await tab.section('Restricted scopes').getByText('forms:sign').waitFor();
    expect((await read()).roles.nodes).toEqual([]);
  });
}
