import { freePort } from '@grantlog/local-stores';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { startEmbedded } from '../harness/index.ts';
import { postGraphql } from '../harness/requests.ts';
import { typeLogin } from '../pages/test-helpers/site.ts';
import { runShownCode, stopShownCode } from './test-helpers/shown-code.ts';
import { openSignedOut } from './test-helpers/tabs.ts';

export default function firstMinutesSuite() {
  let own;
  beforeAll(async () => {
    own = await startEmbedded({ GRANTLOG_DEMO: '', GRANTLOG_OPEN_SIGN_UP: 'true' });
  });
  afterAll(async () => {
    await stopShownCode();
    await own?.stop();
  });
  const printed = (label) => new RegExp(`^ +${label} +(\\S+)$`, 'm').exec(own.output())[1];
  async function linkToDemo() {
    const query = 'mutation { createConsoleLink { url } }';
    return (await postGraphql(own.url, printed('API key'), query)).data.createConsoleLink.url;
  }

  test('the link that `grantlog start` prints leads by the wizard to a signed-in example app', async () => {
    const tab = await openSignedOut(own.url);
    const url = `http://127.0.0.1:${await freePort()}`;
    await tab.page.goto(printed('As demo admin'));
    await tab.openMenu('Clients');
    await tab.page.getByRole('link', { name: 'Connect an app' }).click();
    await tab.page.getByRole('link', { name: 'Server-side web app' }).click();
    await tab.field('Built with').selectOption('Example app');
    await tab.field('URL of the app').fill(url);
    await tab.submit('Create');
    await (await runShownCode(tab)).prints(/Open http\S+ and sign in/);

    const app = await tab.page.context().newPage();
    await app.goto(url);
    await app.getByRole('link', { name: 'Sign in' }).click();
    await typeLogin(app, { username: printed('User'), password: printed('Password') });
    await app.getByText('Signed in as').waitFor();
    expect(await app.locator('main').innerText()).toContain(printed('User'));
  });

  test("the link in a message of the demo's inbox leads to a new password", async () => {
    const tab = await openSignedOut(own.url);
    const visitor = await tab.page.context().newPage();
    await visitor.goto(`${own.url}/t/demo/reset`);
    await visitor.locator('[name=email]').fill(printed('User'));
    await visitor.locator('[name=email]').press('Enter');
    await visitor.locator('[name=code]').waitFor();

    await tab.page.goto(await linkToDemo());
    await tab.openMenu('Sign-in');
    await tab.openTab('Mail');
    await tab.page.getByRole('button', { name: /^Read .*password/i }).click();
    const link = tab.dialog.getByRole('link', { name: 'Open the link' });
    await tab.dialog.getByRole('button', { name: 'Copy the code' }).waitFor();
    await tab.checkScreen('sign-in-inbox');
    await visitor.goto(await link.getAttribute('href'));
    await visitor.locator('[name=password]').waitFor();
  });

  test('a visitor makes a tenant, sees its key once, and arrives at the wizard', async () => {
    const tab = await openSignedOut(own.url);
    await tab.go('');
    await tab.press('Create a tenant');
    await tab.field('Name').fill('Démo');
    await tab.submit('Create tenant');
    expect(await tab.field('Slug').getAttribute('aria-invalid')).toBe('true');
    await tab.field('Name').fill('Harborline Freight');
    await tab.page.getByText(`${own.url}/t/harborline-freight`).waitFor();
    await tab.checkScreen('sign-up');
    await tab.submit('Create tenant');
    const key = await tab.takeSecret('API key');
    await tab.heading('Connect an app');
    const { data } = await postGraphql(own.url, key, '{ tenant { slug } }');
    expect(data.tenant.slug).toBe('harborline-freight');
  });
}
