import { gzipSync } from 'node:zlib';
import { expect, test } from '@jest/globals';
import { createTenant } from '../harness/index.ts';
import { TABLET } from './test-helpers/check-screen.ts';
import { company } from './test-helpers/company.ts';
import { linkFor, openConsole, openSignedOut } from './test-helpers/tabs.ts';

const MARKUP = '<img src=x onerror=alert(1)><b>';

const focusIn = ({ page }) => page.locator(':focus');

export default function frameSuite() {
  test('the first screen loads under 250 KB gzipped', async () => {
    const tab = await openSignedOut();
    const bodies = [];
    const keep = (response) => void bodies.push(response.body());
    tab.page.on('response', keep);
    await tab.page.goto(await linkFor((await company()).tenant.apiKey));
    await tab.section('Busiest clients').waitFor();
    await tab.page.locator('main:has(h1):not(:has([aria-busy=true]))').waitFor();
    // A later poll's answer would still be being read when the tab closes.
    tab.page.off('response', keep);
    const sizes = (await Promise.all(bodies)).map((body) => gzipSync(body).length);
    const total = sizes.reduce((sum, size) => sum + size);
    expect(total).toBeGreaterThan(100_000);
    expect(total).toBeLessThan(250_000);
  });

  test('it works by keyboard and on a tablet, and remembers the theme', async () => {
    const tab = await openConsole('/nowhere');
    const { page } = tab;
    await tab.heading('No such page');
    await tab.checkScreen('not-found');
    await page.keyboard.press('Tab');
    expect(await focusIn(tab).innerText()).toBe('Skip to content');
    await page.keyboard.press('Enter');
    expect(await focusIn(tab).getAttribute('id')).toBe('main');

    await page.setViewportSize(TABLET);
    await tab.press('Menu');
    await page.getByRole('link', { name: 'APIs' }).press('Enter');
    await page.locator('h1:focus', { hasText: 'APIs' }).waitFor();
    expect(await page.title()).toBe('APIs · Grantlog');
    expect(await page.getByRole('navigation', { name: 'Main' }).count()).toBe(0);
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await tab.dialog.locator('[name=name]:focus').waitFor();
    await page.keyboard.press('Escape');
    await page.locator('button:focus', { hasText: 'Create API' }).waitFor();

    await tab.press('Menu');
    await tab.press('Theme: system. Switch to light');
    await tab.press('Theme: light. Switch to dark');
    await page.reload();
    await page.locator('html[data-mantine-color-scheme=dark]').waitFor();
    await tab.press('Menu');
    await tab.press('Theme: dark. Switch to system');
  });

  test('a role sees only what it may use', async () => {
    const { keys, clients } = await company();
    const reader = await openConsole(`/clients/${clients.portal.id}`, keys.readOnly.secret);
    expect(await reader.field('Name').isEditable()).toBe(false);
    const buttons = reader.page.getByRole('main').getByRole('button');
    expect(await buttons.evaluateAll((all) => all.map((each) => each.ariaLabel))).toEqual([
      'Copy the ID',
    ]);
    await reader.checkScreen('client-read-only');

    const auditor = await openConsole('/clients', keys.auditOnly.secret);
    await auditor.heading('No such page');
    const links = await auditor.page.getByRole('navigation').getByRole('link').allInnerTexts();
    expect(links).toContain('Audit');
    expect(links).not.toContain('Clients');
  });

  test("a list is empty, fails, and is paged by the server, and a tenant's text stays text", async () => {
    const tenant = await createTenant({ name: MARKUP });
    const tab = await openConsole('/clients', tenant.apiKey);
    await tab.page.getByText('No clients yet').waitFor();
    await tab.checkScreen('clients-empty');

    tab.allowErrors(/ERR_FAILED/);
    await tab.page.route('**/graphql', (route) => route.abort(), { times: 1 });
    await tab.field('Status').selectOption('Active');
    await tab.page.getByText('The server did not answer').waitFor();
    await tab.checkScreen('clients-failed');

    for (let count = 1; count <= 25; count += 1)
      await tenant.createClient({ name: `Job ${count}` });
    await tenant.createClient({ id: 'a/%2F?#', name: MARKUP });
    await tab.press('Try again');
    await tab.row('Job 25').waitFor();
    await tab.press('Next');
    await tab.row(MARKUP).waitFor();
    await tab.page.reload();
    await tab.row(MARKUP).click();
    await tab.heading(MARKUP);
    expect(await tab.page.locator('b, img[src=x]').count()).toBe(0);
    await tab.page.goBack();
    await tab.press('First page');
    await tab.row('Job 25').waitFor();
  });

  test('a file that has gone is recovered from by one reload, and no more', async () => {
    const tab = await openConsole('/clients');
    await tab.heading('Clients');
    tab.allowErrors(/404|dynamically imported module/);
    let loads = 0;
    tab.page.on('load', () => (loads += 1));
    await tab.page.route('**/assets/apis-*.js', (route) => {
      return route.fulfill({ status: 404 });
    });
    const reloaded = tab.page.waitForEvent('load');
    await tab.openMenu('APIs');
    await reloaded;
    await tab.heading('This page could not be shown');
    await tab.checkScreen('crashed');
    expect(loads).toBe(1);
    await tab.page.unrouteAll();
    await tab.press('Reload');
    await tab.heading('APIs');
  });

  test('an unattended screen stops asking, so that its session can expire', async () => {
    const { tenant } = await company();
    const tab = await openSignedOut();
    await tab.page.clock.install();
    await tab.page.goto(await linkFor(tenant.apiKey));
    await tab.section('Busiest clients').waitFor();
    await tab.page.clock.fastForward('11:00');
    const notice = tab.page.getByText('not updated while you are away');
    await notice.waitFor();
    await tab.page.clock.runFor(1000);

    const sent = await tab.page.evaluateHandle(() => {
      const bodies = [];
      const send = globalThis.fetch;
      globalThis.fetch = (url, init) => {
        bodies.push(init.body);
        return send(url, init);
      };
      return bodies;
    });
    await tab.page.clock.fastForward('05:00');
    await tab.page.clock.runFor(1000);
    expect(await sent.jsonValue()).toEqual([]);
    await tab.page.keyboard.press('Shift');
    await notice.waitFor({ state: 'detached' });
    await tab.page.waitForFunction((bodies) => bodies.join().includes('query Activity'), sent);
  });
}
