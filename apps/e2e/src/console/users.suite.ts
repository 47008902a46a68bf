import { expect, test } from '@jest/globals';
import { enrolTotp } from '../harness/totp.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { dataOf } from '../tenant-api/test-helpers/furnished.ts';
import { company } from './test-helpers/company.ts';
import { openConsole } from './test-helpers/tabs.ts';

async function read(id, fields) {
  const { tenant } = await company();
  return (await dataOf(tenant.graphql(`{ user(id: "${id}") { ${fields} } }`))).user;
}

async function confirm(tab, name, within) {
  await tab.press(name, within);
  await tab.submit(name, tab.dialog);
  await tab.dialog.waitFor({ state: 'detached' });
}

export default function usersSuite() {
  test('a user is made, found, changed, given access, disabled and erased', async () => {
    const tab = await openConsole('/users');
    await tab.row('Dispatch Lead').waitFor();
    await tab.checkScreen('users');
    await tab.press('Create user');
    await tab.field('E-mail address').fill('night.porter@harborline.example');
    await tab.field('The e-mail address is verified').press('Space');
    await tab.field('Name').fill('Night Porter');
    await tab.submit('Create', tab.dialog);
    await tab.heading('Night Porter');
    const id = tab.path().split('/')[2];

    await tab.field('E-mail address').fill('porter@harborline.example');
    expect(await tab.submit('Save', tab.section('Profile'))).toEqual({
      input: { id, email: 'porter@harborline.example', emailVerified: false },
    });
    for (const claims of ['{ "shift": "late" }', '{ "depot": "North" }']) {
      await tab.field('Claims as JSON').fill(claims);
      await tab.submit('Save', tab.section('Claims'));
    }
    await tab.checkScreen('user-profile');

    await tab.openTab('Access');
    await tab.press('Add to group');
    await tab.pick('Group', 'Operations');
    await tab.submit('Add', tab.dialog);
    await tab.press('Assign roles');
    await tab.pick('Roles', 'Accountant');
    await tab.submit('Assign', tab.dialog);
    await tab.press('Give access');
    await tab.submit('Save', tab.dialog);
    for (const scope of ['shipments:write', 'invoices:read']) {
      await tab.section('Effective permissions').getByText(scope).waitFor();
    }
    await tab.checkScreen('user-access');

    await tab.openTab('Profile');
    await confirm(tab, 'Disable');
    expect(await read(id, 'claims disabled hasPassword adminRole')).toEqual({
      claims: { depot: 'North' },
      disabled: true,
      hasPassword: false,
      adminRole: 'READ_ONLY',
    });
    await tab.openMenu('Users');
    await tab.field('Search by name, e-mail address or username').fill('porter@');
    await tab.row('Night Porter').click();
    await tab.press('Erase');
    await tab.dialog.getByRole('textbox').fill('porter@harborline.example');
    await tab.submit('Erase', tab.dialog);
    expect(await read(id, 'id')).toBeNull();
  });

  test("a user's sessions are ended, their factor removed and their password reset", async () => {
    const { tenant, keys } = await company();
    const user = await tenant.createUser({ name: 'Yard Manager' });
    const login = { username: user.email, password: user.password };
    const browsers = [new UserAgent(), new UserAgent(), new UserAgent()];
    for (const browser of browsers.slice(1)) {
      await browser.signIn(await browser.open(`${tenant.issuer}/account`), login);
    }
    await enrolTotp(browsers[0], tenant.issuer, login);
    const sessions = async () =>
      (await dataOf(tenant.graphql(`{ sessions(userId: "${user.id}") { nodes { id } } }`))).sessions
        .nodes;

    const reader = await openConsole(`/users/${user.id}/security`, keys.readOnly.secret);
    await reader.page.getByText('Reset by mail').waitFor();
    expect(await reader.page.getByRole('main').getByRole('button').allInnerTexts()).toEqual(['']);

    const tab = await openConsole(`/users/${user.id}/sessions`);
    await tab.page.locator('tbody tr').nth(2).waitFor();
    await tab.checkScreen('user-sessions');
    await confirm(tab, 'End', tab.page.locator('tbody tr').last());
    expect(await sessions()).toHaveLength(2);
    await confirm(tab, 'End all');
    expect(await sessions()).toEqual([]);

    await tab.openTab('Security');
    await confirm(tab, 'Send reset link');
    await tab.checkScreen('user-security');
    await tab.press('Remove Authenticator app');
    await tab.submit('Remove', tab.dialog);
    expect(await read(user.id, 'factors { id }')).toEqual({ factors: [] });
    await tab.press('Set password');
    await tab.field('New password').fill('quay-lantern-81');
    await tab.submit('Set password', tab.dialog);
    const form = { grant_type: 'password', username: user.email, password: 'quay-lantern-81' };
    expect((await tenant.post('/token', form, (await company()).clients.scanner)).status).toBe(200);
    await tab.openTab('Mail');
    await tab.row('Reset password').waitFor();
    await tab.openTab('Consents');
    await confirm(tab, 'Withdraw', tab.row('Warehouse Scanner'));
    await tab.openTab('Grants');
    await tab.row('Warehouse Scanner').getByText('Revoked').waitFor();
  });
}
