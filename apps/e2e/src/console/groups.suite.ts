import { expect, test } from '@jest/globals';
import { dataOf } from '../tenant-api/test-helpers/furnished.ts';
import { company } from './test-helpers/company.ts';
import { openConsole } from './test-helpers/tabs.ts';

export default function groupsSuite() {
  test('a group is made, gains and loses members, and is deleted', async () => {
    const { tenant } = await company();
    const tab = await openConsole('/groups');
    await tab.press('Create group');
    await tab.field('Name').fill('Drivers');
    await tab.pick('Roles', 'Dispatcher');
    await tab.submit('Create', tab.dialog);
    await tab.heading('Drivers');
    const query = `{ group(id: "${tab.path().split('/')[2]}") { roles { name } members { nodes { user { name } } } } }`;
    const read = async () => (await dataOf(tenant.graphql(query))).group;

    await tab.press('Add members');
    for (const name of ['Fleet North', 'Fleet South']) await tab.pick('Users', name);
    await tab.submit('Add', tab.dialog);
    await tab.row('Fleet South').waitFor();
    await tab.checkScreen('group-members');
    await tab.field('Search by name, e-mail address or username').fill('NORTH');
    await tab.row('Fleet South').waitFor({ state: 'detached' });
    expect(await tab.page.locator('tbody tr').count()).toBe(1);
    await tab.press('Remove Fleet North from Drivers');
    await tab.submit('Remove', tab.dialog);
    expect(await read()).toEqual({
      roles: [{ name: 'Dispatcher' }],
      members: { nodes: [{ user: { name: 'Fleet South' } }] },
    });

    await tab.openTab('Events');
    await tab.page.locator('tbody tr').nth(3).waitFor();
    await tab.openTab('Settings');
    await tab.press('Delete');
    await tab.dialog.getByRole('textbox').fill('Drivers');
    await tab.submit('Delete', tab.dialog);
    await tab.row('Finance').waitFor();
    expect(await read()).toBeNull();
  });
}
