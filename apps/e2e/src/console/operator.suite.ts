import { expect, test } from '@jest/globals';
import { graphql, server } from '../harness/index.ts';
import { openConsole } from './test-helpers/tabs.ts';

const SLUG = 'northwind-freight';

async function stored() {
  const query = `{ tenantBySlug(slug: "${SLUG}") { suspended ownQuotas { maxUsers } } }`;
  return (await graphql(server.operatorKey, query)).data.tenantBySlug;
}

export default function operatorSuite() {
  test('the operator creates, limits, suspends, resumes, finds and deletes a tenant', async () => {
    const tab = await openConsole('/tenants', server.operatorKey);
    await tab.press('Create tenant');
    await tab.dialog.getByLabel('Name').fill('Northwind Freight');
    await tab.dialog.getByLabel('Slug').fill(SLUG);
    await tab.submit('Create', tab.dialog);
    const key = await tab.takeSecret('Admin API key');
    expect((await graphql(key, '{ tenant { slug } }')).data.tenant.slug).toBe(SLUG);

    await tab.field('Users').fill('5000');
    expect((await tab.submit('Save')).input).toEqual({ id: expect.any(String), maxUsers: 5000 });
    expect((await stored()).ownQuotas.maxUsers).toBe(5000);
    await tab.checkScreen('tenant');
    await tab.page.getByRole('button', { name: 'Reset to' }).click();
    await tab.submit('Save');
    expect((await stored()).ownQuotas.maxUsers).toBeNull();

    for (const action of ['Suspend', 'Resume']) {
      await tab.press(action);
      await tab.submit(action, tab.dialog);
      expect((await stored()).suspended).toBe(action === 'Suspend');
    }

    await tab.openMenu('Tenants');
    await tab.field('Search by slug').fill('northwind');
    await tab.page.waitForURL(/search=northwind/);
    await tab.row(SLUG).waitFor();
    await tab.checkScreen('tenants');
    await tab.row(SLUG).click();
    await tab.press('Delete');
    await tab.dialog.getByRole('textbox').fill(SLUG);
    await tab.submit('Delete', tab.dialog);
    expect(await stored()).toBeNull();
  });

  test('health lists its checks, and drops them when it cannot ask again', async () => {
    const tab = await openConsole('/health', server.operatorKey);
    await tab.row('Answered in').first().waitFor();
    await tab.checkScreen('health');
    tab.allowErrors(/ERR_FAILED/);
    await tab.page.route('**/graphql', (route) => route.abort());
    await tab.press('Check again');
    await tab.page.getByText('The checks could not be run').waitFor();
    expect(await tab.section('Checks').count()).toBe(0);
  });
}
