import { expect, test } from '@jest/globals';
import { mailTo } from '../harness/index.ts';
import { company } from './test-helpers/company.ts';
import { openConsole } from './test-helpers/tabs.ts';

export default function invitationsSuite() {
  test('an invitation is sent, gets a new link, and is revoked', async () => {
    const { tenant, groups } = await company();
    const email = `new.planner@${tenant.slug}.example`;
    const statusOf = async (link) => (await fetch(link)).status;
    const tab = await openConsole('/invitations');
    await tab.press('Invite user');
    await tab.field('E-mail address').fill(email);
    await tab.pick('Groups', 'Operations');
    expect(await tab.submit('Invite', tab.dialog)).toEqual({
      input: { email, groupIds: [groups.operations.id] },
    });
    const first = await tab.takeSecret('Invitation link');
    const mailed = (await mailTo(email)).link;
    await tab.row(email).getByText('Pending').waitFor();
    await tab.checkScreen('invitations');

    await tab.press('New link', tab.row(email));
    await tab.submit('New link', tab.dialog);
    const links = [first, await tab.takeSecret('Invitation link'), mailed];
    expect(await Promise.all(links.map(statusOf))).toEqual([410, 200, 200]);
    await tab.press('Revoke', tab.row(email));
    await tab.submit('Revoke', tab.dialog);
    expect(await Promise.all(links.map(statusOf))).toEqual([410, 410, 410]);
    await tab.field('Status').selectOption('Pending');
    await tab.row(email).waitFor({ state: 'detached' });
  });
}
