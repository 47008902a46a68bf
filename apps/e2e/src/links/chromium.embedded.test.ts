import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { launchChromium } from '../harness/chromium.ts';
import { mailTo } from '../harness/index.ts';
import { openTab, startSite } from '../pages/test-helpers/site.ts';
import { CHOSEN, createMailStage, newEmail } from './test-helpers/mail-stage.ts';

let site, chromium;

beforeAll(async () => {
  [site, chromium] = await Promise.all([startSite(), launchChromium()]);
});

afterAll(async () => {
  await chromium?.close();
  site?.stop();
});

test('a browser without scripts signs up, resets, is invited, verifies and changes its e-mail address', async () => {
  const stage = await createMailStage();
  const redirect_uri = `${site.origin}/cb`;
  const client = await stage.newClient({ firstParty: true, redirectUris: [redirect_uri] });
  const page = await openTab(chromium, { javaScriptEnabled: false });
  const follow = (name) => page.getByRole('link', { name }).click();
  const press = (name) => page.getByRole('button', { name }).click();
  const see = (text) => page.getByText(text, { exact: true }).first().waitFor();
  async function type(fields) {
    for (const [name, value] of Object.entries(fields)) await page.fill(`[name=${name}]`, value);
    await page.keyboard.press('Enter');
  }
  async function startAfresh() {
    await page.context().clearCookies();
    await page.goto(stage.request(client, { redirect_uri }));
  }

  const email = newEmail();
  await startAfresh();
  await follow('Sign up');
  await type({ email, password: CHOSEN });
  await type({ code: (await mailTo(email)).code });
  await see('The app');

  await startAfresh();
  await follow('Forgot password?');
  await type({ email });
  await see('Check your email');
  await page.goto((await mailTo(email)).link);
  await type({ password: `${CHOSEN}!` });
  await see('The app');
  expect(await stage.accepts(email, `${CHOSEN}!`)).toBe(true);

  const [invited, moved] = [newEmail(), newEmail()];
  await stage.invite({ email: invited, clientId: client.id });
  await page.context().clearCookies();
  await page.goto((await mailTo(invited)).link);
  await type({ password: CHOSEN });
  await follow('Continue to Test Client');
  await see('The app');

  const [{ userId }] = await stage.eventsOf('invitation.accepted', {});
  await stage.mutate('updateUser', { id: userId, emailVerified: false });
  await page.goto(`${stage.issuer}/account`);
  await follow('Verify: Email');
  await press('Send email');
  await type({ code: (await mailTo(invited, /^Verify/)).code });
  await see('Your email is verified.');

  await follow('Change: Email');
  await type({ email: moved });
  await see('Check your email');
  await page.goto((await mailTo(moved)).link);
  await press('Change email');
  await see('Your email was changed.');
  expect(await stage.userWith(moved)).toMatchObject({ id: userId, emailVerified: true });
});
