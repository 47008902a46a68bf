import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from '@jest/globals';
import { launchChromium } from '../harness/chromium.ts';
import { openTab, startSite, typeLogin } from '../pages/test-helpers/site.ts';
import { createPasskeyStage } from './test-helpers/stage.ts';
import { plugIn, withoutAutofill } from './test-helpers/virtual-authenticator.ts';

const SECURITY_KEY = {
  transport: 'usb',
  hasResidentKey: false,
  hasUserVerification: false,
  isUserVerified: false,
};
let chromium, site, stage, client, redirect_uri, user, page;

beforeAll(async () => {
  [chromium, site, stage] = await Promise.all([
    launchChromium(),
    startSite(),
    createPasskeyStage(),
  ]);
  redirect_uri = `${site.origin}/cb`;
  client = await stage.newClient({ firstParty: true, redirectUris: [redirect_uri] });
});
afterAll(async () => {
  await chromium?.close();
  site?.stop();
});
beforeEach(async () => {
  await stage.setPolicy({ secondFactor: 'OPTIONAL' });
  [user, page] = await Promise.all([stage.newUser(), openTab(chromium)]);
});
afterEach(() => page.context().close());

const press = (name) => page.getByRole('button', { name, exact: true }).click();
const follow = (name) => page.getByRole('link', { name, exact: true }).click();
const sees = (text) => page.getByText(text).waitFor();
const authorize = (fields) =>
  page.goto(stage.request(client, { redirect_uri, ...fields }), { waitUntil: 'commit' });

async function startAfresh() {
  await page.context().clearCookies();
  await authorize();
}

async function claimsAtApp() {
  await page.waitForURL(`${redirect_uri}?*`);
  return (await stage.tokensFor(client, new URL(page.url()), { redirect_uri })).claims;
}

async function addFirstPasskey() {
  await page.goto(`${stage.issuer}/account`);
  await typeLogin(page, user);
  await follow('Add: Passkeys');
  await press('Create a passkey');
  await sees('Save your recovery codes');
  await press('Continue');
  await sees('Your passkey was added');
}

test('a synced passkey signs in by autofill, and by the button after a cancel', async () => {
  const authenticator = await plugIn(page, { defaultBackupEligibility: true });
  await addFirstPasskey();
  const [factor] = await stage.factorsOf(user);
  expect(factor).toMatchObject({ name: 'Chrome · Linux', host: stage.host, backedUp: false });

  const [credential] = (await authenticator('getCredentials')).credentials;
  await startAfresh();
  const expected = { sub: user.id, acr: 'phr', amr: ['swk', 'user', 'mfa'] };
  expect(await claimsAtApp()).toMatchObject(expected);

  // As on a second device: it has been backed up, and its counter repeats the last one.
  await authenticator('clearCredentials');
  await startAfresh();
  await press('Sign in with a passkey');
  await sees('No passkey was used');
  expect(await page.locator('form').count()).toBe(1);
  expect(await page.getAttribute('#username', 'autocomplete')).toBe('username webauthn');
  await withoutAutofill(page);
  await page.reload();
  await press('Sign in with a passkey');
  await sees('No passkey was used');
  await authenticator('addCredential', { credential: { ...credential, backupState: true } });
  await press('Sign in with a passkey');
  expect(await claimsAtApp()).toMatchObject(expected);
  expect(await stage.factorsOf(user)).toMatchObject([{ backedUp: true }]);
});

test('with no JSON parsers, a security key is enrolled and is then the second factor', async () => {
  await stage.setPolicy({ secondFactor: 'REQUIRED' });
  await page.addInitScript(() => {
    delete globalThis.PublicKeyCredential?.parseCreationOptionsFromJSON;
    delete globalThis.PublicKeyCredential?.parseRequestOptionsFromJSON;
  });
  await plugIn(page, SECURITY_KEY);
  await authorize();
  await typeLogin(page, user);
  await follow('Create a passkey');
  await press('Create a passkey');
  await press('Continue');
  const expected = { acr: 'phr', amr: ['pwd', 'hwk', 'user', 'mfa'] };
  expect(await claimsAtApp()).toMatchObject(expected);

  await startAfresh();
  await typeLogin(page, user);
  await sees('Confirm with your passkey');
  await page.clock.setFixedTime(Date.now() + 600_000);
  await press('Use your passkey');
  await sees('That request has expired');
  await press('Use your passkey');
  expect(await claimsAtApp()).toMatchObject(expected);
});

test('a step up to phr asks only for the passkey', async () => {
  await stage.setPolicy({ secondFactor: 'OFF' });
  await plugIn(page);
  await withoutAutofill(page);
  await addFirstPasskey();
  await startAfresh();
  await typeLogin(page, user);
  expect(await claimsAtApp()).toMatchObject({ acr: 'basic', amr: ['pwd'] });
  await authorize({ acr_values: 'phr' });
  await press('Use your passkey');
  expect(await claimsAtApp()).toMatchObject({ acr: 'phr', amr: ['pwd', 'hwk', 'user', 'mfa'] });
});

test('a user keeps two passkeys with names, and a device holds only one', async () => {
  const laptop = await plugIn(page);
  await addFirstPasskey();
  await follow('Add: Passkeys');
  await press('Create a passkey');
  await sees('This device already has a passkey');
  await laptop('removeVirtualAuthenticator');
  await plugIn(page, SECURITY_KEY);
  await page.fill('[name=name]', '<b>Blue</b> key');
  await page.keyboard.press('Enter');
  await sees('Your passkey was added');

  await follow('Rename: Chrome · Linux');
  await page.fill('[name=name]', 'Laptop');
  await press('Save');
  await sees('The passkey was renamed');
  expect(await stage.factorsOf(user)).toMatchObject([
    { name: 'Laptop' },
    { name: '<b>Blue</b> key' },
  ]);
  await follow('Remove: <b>Blue</b> key');
  await press('Remove');
  await sees('The passkey was removed');
  expect(await stage.factorsOf(user)).toMatchObject([{ name: 'Laptop' }]);
});

test.each([
  ['scripts', { javaScriptEnabled: false }],
  ['WebAuthn', {}],
])('without %s, passkeys are left out or said not to work', async (_, options) => {
  await stage.setPolicy({ secondFactor: 'REQUIRED' });
  await page.context().close();
  page = await openTab(chromium, options);
  await page.addInitScript(() => delete globalThis.PublicKeyCredential);
  const seen = async () => (await page.innerText('main')).toLowerCase();
  await page.goto(`${stage.issuer}/account`);
  expect(await seen()).not.toContain('passkey');
  await typeLogin(page, user);
  await page.waitForURL('**/step?*');
  expect(await seen()).not.toMatch(/passkey|^or$/m);
  await page.goto(`${page.url()}&method=passkey`);
  expect(await seen()).toContain('this browser cannot use passkeys');
  expect(await page.getByRole('button').count()).toBe(0);
});
