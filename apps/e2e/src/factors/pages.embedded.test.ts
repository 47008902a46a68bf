import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { systemProgram } from '@grantlog/local-stores';
import { beforeAll, beforeEach, describe, expect, test } from '@jest/globals';
import { launchChromium } from '../harness/chromium.ts';
import { mailTo, waitFor } from '../harness/index.ts';
import { appFrom, confirmTotp, enrolTotp, recoveryCodesOn } from '../harness/totp.ts';
import { passSecondFactor } from '../harness/totp.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { openTab, typeLogin } from '../pages/test-helpers/site.ts';
import { copyOf, createStage } from '../pages/test-helpers/stage.ts';

const FACTORS = 'factors { id kind name lastUsedAt } recoveryCodesLeft';
let stage, client, user, browser;

const setPolicy = (signIn) => stage.mutate('updateTenant', { signIn });
const open = (path, by = browser) => by.open(`${stage.issuer}/account${path}`);
const asksForCode = ({ text }) => text.includes('Enter your code');

async function afterPassword(by = new UserAgent(), who = user) {
  const page = await by.signIn(await by.open(stage.request(client, { prompt: 'login' })), who);
  return { by, page, send: (code, more) => by.press(page, 'Continue', { code, ...more }) };
}
async function accepts(code) {
  return (await (await afterPassword()).send(code)).status < 400;
}
async function stored(id = user.id) {
  const query = `query ($id: ID!) { user(id: $id) { ${FACTORS} } }`;
  return (await stage.tenant.graphql(query, { id })).data.user;
}

beforeAll(async () => {
  stage = await createStage({ name: 'Acme: 研发 & Co' });
  client = await stage.newClient();
});
beforeEach(async () => {
  await setPolicy({ secondFactor: 'OPTIONAL', rememberBrowserSeconds: 3600 });
  user = await stage.newUser();
  browser = new UserAgent();
});

test("in dark mode and with no script, oathtool's code for the QR code is accepted", async () => {
  await setPolicy({ secondFactor: 'REQUIRED' });
  const run = (name, ...args) =>
    execFileSync(systemProgram(name), args, { encoding: 'utf8', stdio: 'pipe' }).trim();
  const folder = mkdtempSync(join(tmpdir(), 'grantlog-qr-'));
  const chromium = await launchChromium();
  try {
    const look = { colorScheme: 'dark', viewport: { width: 360, height: 740 } };
    const page = await openTab(chromium, { ...look, javaScriptEnabled: false });
    await page.goto(`${stage.issuer}/account`);
    await typeLogin(page, user);
    await page.waitForSelector('.qr');
    const path = join(folder, 'page.png');
    await page.screenshot({ path, fullPage: true });
    const scanned = run('zbarimg', '--quiet', '--raw', path);
    expect(await page.getAttribute('a[href^=otpauth]', 'href')).toBe(scanned);
    const secret = new URL(scanned).searchParams.get('secret');
    expect((await page.textContent('.key')).replaceAll(' ', '')).toBe(secret);

    await page.reload();
    await page.fill('[name=code]', run('oathtool', '--totp', '-b', secret).replace(/.../, '$& '));
    await page.click('.primary');
    const codes = (await page.textContent('.codes')).split('\n');
    expect(codes).toHaveLength(10);
    await page.click('.primary');
    expect(await page.textContent('#security')).toContain('10 unused codes');

    await page.context().clearCookies();
    await page.reload();
    await typeLogin(page, user);
    await page.click('text=Use a recovery code');
    await page.fill('[name=code].mono', codes[3].toUpperCase());
    await page.click('.primary');
    expect(await page.textContent('#security')).toContain('9 unused codes');
  } finally {
    await chromium.close();
    rmSync(folder, { recursive: true });
  }
}, 180_000);

test('a tenant that has turned second factors off offers none', async () => {
  const setup = await browser.signIn(await open('/authenticator'), user);
  await setPolicy({ secondFactor: 'OFF' });
  const answer = await passSecondFactor(browser, setup, appFrom(setup));
  expect(answer.url.pathname).toMatch(/account$/);
  expect(answer.text).not.toContain('Authenticator app');
  expect(await stored()).toEqual({ factors: [], recoveryCodesLeft: 0 });
});

test("a pending secret is of no use to another of the browser's users", async () => {
  const app = appFrom(await browser.signIn(await open('/authenticator'), user));
  await afterPassword(browser, await stage.newUser());
  const setup = await open('/authenticator');
  expect(appFrom(setup).secret).not.toBe(app.secret);
  expect((await passSecondFactor(browser, setup, app)).text).toContain('The code is incorrect');
});

describe('with an authenticator app', () => {
  let app;
  beforeEach(async () => {
    app = await enrolTotp(browser, stage.issuer, user);
  });

  test('a new secret replaces the old one only once a code confirms it', async () => {
    const setup = await open('/authenticator');
    const refused = await browser.press(setup, 'Continue', { code: 'not a code' });
    expect([refused.status, appFrom(refused).secret]).toEqual([400, appFrom(setup).secret]);
    const before = await stored();
    const code = app.nextCode();

    const { app: newer, page } = await confirmTotp(browser, setup);
    expect(page.text).toContain('Your authenticator app is set up');
    expect([await accepts(code), await accepts(newer.nextCode())]).toEqual([false, true]);
    expect(before).toMatchObject({ factors: [{ kind: 'TOTP', name: null, lastUsedAt: null }] });
    const used = { lastUsedAt: expect.any(String) };
    expect(await stored()).toMatchObject({ factors: [used], recoveryCodesLeft: 10 });
  });

  test('the app keeps working while another secret is pending', async () => {
    await open('/authenticator');
    expect(await accepts(app.nextCode())).toBe(true);
  });

  test('new recovery codes replace the old, and the user is told of each change', async () => {
    const added = await mailTo(user.email);
    const renewed = await browser.press(await open('/recovery-codes'), 'Get new codes');
    const told = await mailTo(user.email);
    const [code] = recoveryCodesOn(renewed);
    expect([await accepts(app.recoveryCodes[0]), await accepts(code)]).toEqual([false, true]);
    const texts = [added, told, await mailTo(user.email)].map(({ text }) => text);
    expect(texts).toEqual(
      [/authenticator app/i, /recovery codes/i, /\b9\b/].map(expect.stringMatching),
    );
  });

  test('it can be removed, unless the tenant requires a factor by then', async () => {
    const asked = await browser.open((await open('')).links.get('Remove'));
    expect((await browser.press(asked, 'Remove', { csrf: 'forged' })).status).toBe(403);
    expect((await browser.press(asked, 'Remove', { stamp: 'earlier' })).status).toBe(400);
    await setPolicy({ secondFactor: 'REQUIRED' });
    expect((await browser.press(asked, 'Remove')).text).toContain('must have a second factor');
    await setPolicy({ secondFactor: 'OPTIONAL' });
    expect((await browser.press(asked, 'Remove')).text).toContain('app was removed');
    expect(await stored()).toEqual({ factors: [], recoveryCodesLeft: 0 });
    expect(asksForCode((await afterPassword()).page)).toBe(false);
  });

  test("neither a form nor a mutation takes another user's factor or code", async () => {
    const other = await stage.newUser();
    const theirs = await enrolTotp(new UserAgent(), stage.issuer, other);
    const before = await stored(other.id);
    const [{ id }] = before.factors;
    await browser.press(await browser.open((await open('')).links.get('Remove')), 'Remove', { id });
    const remove = `mutation ($input: RemoveUserFactorInput!) {
      removeUserFactor(input: $input) { user { ${FACTORS} } }
    }`;
    const crossed = await stage.tenant.graphql(remove, { input: { id: user.id, factorId: id } });
    expect(crossed.errors[0].extensions.code).toBe('NOT_FOUND');
    expect(await accepts(theirs.recoveryCodes[0])).toBe(false);
    expect(await stored(other.id)).toEqual(before);

    const { data } = await stage.tenant.graphql(remove, { input: { id: other.id, factorId: id } });
    expect(data.removeUserFactor.user).toEqual({ factors: [], recoveryCodesLeft: 0 });
  });

  test("an admin's reset revokes tokens and sessions, and is audited", async () => {
    const { access_token } = await stage.signIn(browser, client, {}, user);
    const halfway = await afterPassword();
    await stage.mutate('resetUserFactors', { id: user.id });
    expect(await stored()).toEqual({ factors: [], recoveryCodesLeft: 0 });
    expect(await stage.isActive(access_token)).toBe(false);
    await halfway.send(app.nextCode());
    for (const one of [browser, halfway.by]) expect(await stage.isSignedIn(one)).toBe(false);
    const [reset] = await stage.eventsOf('factor.reset', { userId: user.id });
    expect(reset.actor.type).toBe('apiKey');
  });

  describe('a remembered browser', () => {
    let known;
    const isAsked = async (who) => asksForCode((await afterPassword(copyOf(known), who)).page);

    beforeEach(async () => {
      const { by, page, send } = await afterPassword();
      expect(page.text).toContain('Remember this browser for 1 hour');
      await send(app.nextCode(), { remember: 'yes' });
      await by.press(await open('', by), 'Sign out');
      known = by;
    });

    test('spares its own user the code, but not for a change of factors', async () => {
      const other = await stage.newUser();
      await enrolTotp(new UserAgent(), stage.issuer, other);
      expect([await isAsked(user), await isAsked(other)]).toEqual([false, true]);
      const unticked = await afterPassword();
      await unticked.send(app.nextCode());
      expect(asksForCode((await afterPassword(unticked.by)).page)).toBe(true);

      await afterPassword(known);
      const before = await stored();
      const [{ id }] = before.factors;
      const { csrf } = (await open('', known)).forms[0].fields;
      const { stamp } = (await open('/recovery-codes')).forms[0].fields;
      for (const path of ['/authenticator', '/recovery-codes', '/factors/remove']) {
        expect(asksForCode(await open(path, known))).toBe(true);
        const posted = await known.post(`${stage.issuer}/account${path}`, { csrf, id, stamp });
        expect(asksForCode(posted)).toBe(true);
      }
      expect(await stored()).toEqual(before);
      const back = await passSecondFactor(
        known,
        await open(`/factors/remove?id=${id}`, known),
        app,
      );
      expect(back.text).toContain('Remove the authenticator app');
    });

    test.each([
      ['the user is revoked', () => stage.mutate('revokeUserTokens', { id: user.id })],
      ['a factor changes', async () => confirmTotp(browser, await open('/authenticator'))],
      ['the tenant stops offering it', () => setPolicy({ rememberBrowserSeconds: 0 })],
      ['a shortened time is up', () => setPolicy({ rememberBrowserSeconds: 1 })],
      [
        'the tenant is revoked',
        () => stage.tenant.graphql('mutation { revokeTenantTokens { __typename } }'),
      ],
    ])('is forgotten when %s', async (_, change) => {
      await change();
      expect(await waitFor(() => isAsked(user))).toBe(true);
    });
  });
});
