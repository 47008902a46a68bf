import { expect, test } from '@jest/globals';
import { createTenant } from '../harness/index.ts';
import { dataOf } from '../tenant-api/test-helpers/furnished.ts';
import { openConsole } from './test-helpers/tabs.ts';

const CSV = [
  '\uFEFFE-mail;Full name;Email verified;Groups;Roles;Desk',
  ' pilot@harborline.example ;"Pilot; Harbour";TRUE;Quay|Nights;;4',
  'clerk@harborline.example;Customs Clerk;0;Quay;;7',
  'loader@harborline.example;Loader;maybe;;;',
  'not an e-mail address;Driver;yes;;;',
  'PILOT@harborline.example;Second Pilot;1;;;',
].join('\r\n');

export default function importSuite() {
  test("a spreadsheet's file is previewed, tried and imported, and bad rows have their lines", async () => {
    const tenant = await createTenant();
    const users = async () =>
      (
        await dataOf(
          tenant.graphql('{ users(search: "harborline") { nodes { name emailVerified } } }'),
        )
      ).users.nodes;
    const tab = await openConsole('/import', tenant.apiKey);
    const choose = (name, text) =>
      tab.page
        .locator('input[type=file]')
        .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

    await choose('auth0.json', '[{ "user_id": "auth0|1", "email": "a@example.com" }]');
    await tab.page.getByRole('alert').getByText('Use grantlog users import').waitFor();
    await choose('staff.csv', CSV);
    await tab.press('Dry run');
    await tab.page.getByText('Would create 2 users and 2 groups').waitFor();
    await tab.row('neither true nor false').getByText('line 4').waitFor();
    await tab.row('line 5').getByText('email must').waitFor();
    await tab.row('line 6').getByText('already used at line 2').waitFor();
    expect(await users()).toEqual([]);
    await tab.checkScreen('import');

    await tab.press('Import');
    await tab.page.getByText('Created 2 users and 2 groups').waitFor();
    expect(new Set(await users())).toEqual(
      new Set([
        { name: 'Pilot; Harbour', emailVerified: true },
        { name: 'Customs Clerk', emailVerified: false },
      ]),
    );
  });
}
