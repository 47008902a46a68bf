import { expect, test } from '@jest/globals';
import { openConsole } from './test-helpers/tabs.ts';

export default function apisSuite() {
  test('an API is made, changed, found, has its own events, and is deleted', async () => {
    const resource = 'https://api.harborline.example/rates%2Fv2?zone=a+b';
    const tab = await openConsole('/apis');
    await tab.row('Shipments API').waitFor();
    await tab.checkScreen('apis');
    await tab.press('Create API');
    await tab.field('Name').fill('Rates API');
    await tab.field('Resource').fill(resource);
    await tab.field('Scopes').pressSequentially('rates:read rates:write');
    await tab.submit('Create', tab.dialog);
    await tab.heading('Rates API');

    await tab.field('Lifetime').fill('2');
    await tab.field('Unit of Lifetime').selectOption('minutes');
    await tab.field('Format').selectOption('Opaque');
    expect(await tab.submit('Save', tab.section('Access tokens'))).toEqual({
      input: { resource, accessTokenSeconds: 120, accessTokenFormat: 'OPAQUE' },
    });
    await tab.section('General').getByText('rates:write').waitFor();
    await tab.checkScreen('api-settings');
    await tab.openTab('Usage');
    expect(await tab.field('Audience').inputValue()).toBe(resource);
    await tab.checkScreen('api-usage');
    await tab.openTab('Events');
    await tab.page.reload();
    await tab.page.locator('tbody tr').nth(1).waitFor();
    expect(await tab.page.locator('tbody tr').count()).toBe(2);
    await tab.checkScreen('api-events');

    await tab.openMenu('APIs');
    await tab.field('Search by name or resource').fill('%2f');
    await tab.row('Shipments API').waitFor({ state: 'detached' });
    await tab.row('Rates API').click();
    await tab.press('Delete');
    await tab.dialog.getByRole('textbox').fill('Rates API');
    expect(await tab.submit('Delete', tab.dialog)).toEqual({ resource });
    await tab.row('Shipments API').waitFor();
    expect(await tab.row('Rates API').count()).toBe(0);
  });
}
