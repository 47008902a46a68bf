import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { columnsAt } from '../directory/test-helpers/columns.ts';
import { createTenant, graphql, mailTo, moveIssuer, server } from '../harness/index.ts';
import { askForReset, followLink, submit } from '../harness/links.ts';
import { createPasskey, enrolPasskey, FLAGS, promptOn } from '../harness/passkeys.ts';
import { cbor, sendPasskey, SoftwarePasskey } from '../harness/passkeys.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { mutate } from '../tenant-api/test-helpers/furnished.ts';
import { createPasskeyStage, moveToDomain } from './test-helpers/stage.ts';

const REFUSED = 'That passkey was not accepted';
const UNKNOWN = 'That passkey is not known here';
const EXPIRED = 'That request has expired';
const MALFORMED = 'The answer from your device could not be used';
let stage;

beforeAll(async () => {
  stage = await createPasskeyStage();
});

async function owner(on = stage, passkey = undefined) {
  const [user, browser] = [await on.newUser(), new UserAgent()];
  return { user, browser, passkey: await enrolPasskey(browser, on.issuer, user, passkey) };
}

async function firstPage(on = stage, browser = new UserAgent()) {
  return { browser, page: await browser.open(on.request(on.client)) };
}

async function secondPage(user, on = stage) {
  const { browser, page } = await firstPage(on);
  return { browser, page: await browser.signIn(page, user) };
}

const additionPage = async (browser, on = stage) => ({
  browser,
  page: await browser.open(`${on.issuer}/account/passkeys/new`),
});

const answer = ({ browser, page }, passkey, changes, fields) =>
  sendPasskey(browser, page, passkey.answer(page, changes), fields);

function expectRefusal({ status, text }, message) {
  expect([status, text]).toEqual([400, expect.stringContaining(message)]);
}

async function supportOf(tenant) {
  const query = '{ tenant { passkeySupport { available host problem message } } }';
  return (await tenant.graphql(query)).data.tenant.passkeySupport;
}

const FOREIGN = [
  ['another origin', { clientData: { origin: 'https://elsewhere.example' } }],
  ['another relying party', { rpId: 'localhost' }],
  ['another type', { clientData: { type: 'payment.get' } }],
  ['no user present', { flags: FLAGS.verified }],
  ['a backup that cannot be', { flags: FLAGS.present | FLAGS.verified | FLAGS.backedUp }],
];

describe('a sign-in', () => {
  let collector;
  beforeAll(async () => ({ browser: collector } = await owner()));

  test.each(['ES256', 'EdDSA', 'RS256'])('works with %s', async (algorithm) => {
    const { user, passkey } = await owner(stage, new SoftwarePasskey(algorithm));
    const { callback } = await answer(await firstPage(), passkey);
    const { claims } = await stage.tokensFor(stage.client, callback);
    expect(claims).toMatchObject({ sub: user.id, acr: 'phr', amr: ['hwk', 'user', 'mfa'] });
  });

  test.each([
    ...FOREIGN.map((row) => [...row, REFUSED]),
    ['a wrong signature', { response: { signature: 'AAAA' } }, REFUSED],
    ['data that is cut short', { response: { authenticatorData: 'AAAA' } }, REFUSED],
    ['a frame', { clientData: { crossOrigin: true } }, MALFORMED],
    ['too much data', { clientData: { padding: 'x'.repeat(20_000) } }, MALFORMED],
    ['a made-up challenge', { clientData: { challenge: 'AAAA' } }, EXPIRED],
    ['another user handle', { response: { userHandle: 'AAAA' } }, UNKNOWN],
    ['no user handle', { response: { userHandle: null } }, UNKNOWN],
    ['no verification', { flags: FLAGS.present, response: { userVerified: true } }, 'your PIN'],
  ])('is refused with %s', async (_, changes, message) => {
    const { passkey } = await createPasskey(collector, (await additionPage(collector)).page);
    expectRefusal(await answer(await firstPage(), passkey, changes), message);
  });

  test('takes no challenge of another browser, flow or step', async () => {
    const { user, passkey } = await owner();
    const own = await firstPage();
    for (const other of [await firstPage(), await firstPage(stage, own.browser)]) {
      expectRefusal(await sendPasskey(own.browser, own.page, passkey.answer(other.page)), EXPIRED);
    }
    expect((await answer({ ...own, browser: new UserAgent() }, passkey)).status).toBe(403);
    const second = await own.browser.signIn(own.page, user);
    expectRefusal(await sendPasskey(own.browser, second, passkey.answer(own.page)), EXPIRED);
  });

  test("takes only the user's own passkey as a second factor", async () => {
    const [{ user, passkey }, other] = [await owner(), await owner()];
    const step = await secondPage(user);
    expect(promptOn(step.page).options.allowCredentials).toMatchObject([{ id: passkey.id }]);
    const bare = { flags: FLAGS.present, response: { userHandle: null } };
    for (const changes of [{}, bare]) {
      expectRefusal(await answer(step, other.passkey, changes), UNKNOWN);
    }
    expect((await answer(step, passkey, bare)).callback).toBeDefined();
  });

  test('is refused for a counter that falls back, a disabled user and a removed passkey', async () => {
    const { user, passkey } = await owner();
    const attempt = async (counter) => answer(await firstPage(), passkey, { counter });
    expect((await attempt(5)).callback).toBeDefined();
    expectRefusal(await attempt(5), REFUSED);
    await stage.mutate('disableUser', { id: user.id });
    expectRefusal(await attempt(6), REFUSED);
    await stage.mutate('enableUser', { id: user.id });
    await stage.mutate('resetUserFactors', { id: user.id });
    expectRefusal(await attempt(7), UNKNOWN);
  });

  test('is throttled after ten failures, which wrong passwords do not add to', async () => {
    const { user, passkey } = await owner();
    const start = await firstPage();
    await start.browser.signIn(start.page, { ...user, password: 'not the password' });
    for (let tries = 0; tries < 10; tries++) {
      expectRefusal(await answer(start, passkey, { rpId: 'localhost' }), REFUSED);
    }
    const { status, text } = await answer(start, passkey);
    expect([status, text]).toEqual([429, expect.stringContaining('Too many')]);
    const [failure] = await stage.eventsOf('factor.failed', { userId: user.id });
    expect(failure).toMatchObject({ clientId: stage.client.id, reason: 'invalid_response' });
  });
});

describe('a new passkey', () => {
  let browser;
  beforeAll(async () => ({ browser } = await owner()));

  const bytes = (...parts) => ({
    response: { attestationObject: Buffer.concat(parts).toString('base64url') },
  });
  const keyOf = (entries) => ({ coseKey: cbor(new Map(entries)) });

  test.each([
    ...FOREIGN,
    ['a frame', { clientData: { crossOrigin: true } }],
    ['CBOR that is no map', bytes(cbor(7))],
    ['CBOR nested without end', bytes(Buffer.alloc(11_000, 0x81))],
    ['CBOR of a vast length', bytes(Buffer.from('9affffffff', 'hex'))],
    ['a number for its data', bytes(cbor(new Map([['authData', 60_000]])))],
    ['an unknown algorithm', keyOf([[3, -48]])],
    [
      'a key with no point',
      keyOf([
        [1, 2],
        [3, -7],
        [-1, 1],
      ]),
    ],
  ])('is refused with %s', async (_, changes) => {
    const sent = await answer(await additionPage(browser), new SoftwarePasskey(), changes);
    expectRefusal(sent, MALFORMED);
  });

  test('is taken whatever attestation comes with it, which is never read', async () => {
    const attestation = ['android-key', new Map([['x5c', 'no certificate']])];
    const sent = await answer(await additionPage(browser), new SoftwarePasskey(), { attestation });
    expect(sent.text).toContain('Passkey 2');
  });

  test("needs its own session's challenge, once, an id that nobody has and a proper name", async () => {
    const other = await owner();
    const own = await additionPage(browser);
    const foreign = new SoftwarePasskey().answer((await additionPage(other.browser)).page);
    expectRefusal(await sendPasskey(browser, own.page, foreign), EXPIRED);
    expectRefusal(await answer(own, new SoftwarePasskey(), {}, { name: 'a\nb' }), 'one line');
    const twin = Object.assign(new SoftwarePasskey(), { id: other.passkey.id });
    expectRefusal(await answer(own, twin), 'already has a passkey');

    const fresh = await additionPage(browser);
    expect((await answer(fresh, new SoftwarePasskey())).status).toBe(200);
    expectRefusal(await answer(fresh, new SoftwarePasskey()), 'Your account changed');
  });

  test('cannot be renamed by another user', async () => {
    const { user } = await owner();
    const [{ id }] = await stage.factorsOf(user);
    const { page } = await additionPage(browser);
    const fields = { ...page.forms[0].fields, id, name: 'Mine' };
    await browser.post(`${stage.issuer}/account/passkeys/rename`, fields);
    expect(await stage.factorsOf(user)).toMatchObject([{ name: 'Passkey' }]);
  });

  test('is set up by someone who has just been invited', async () => {
    const email = 'invited@example.com';
    const { link } = await mutate(stage.tenant, 'createInvitation', { email }, 'link');
    const guest = new UserAgent();
    await followLink(guest, link, 'plum-kettle-47');
    const { passkey } = await createPasskey(guest, (await additionPage(guest)).page);
    expect((await answer(await firstPage(), passkey)).callback).toBeDefined();
  });
});

test('passkeys follow the policy, and stay with their host and their tenant', async () => {
  const moving = await createPasskeyStage();
  const { host } = moving;
  const { user, browser, passkey } = await owner(moving);
  const open = await firstPage(moving);
  expect(await supportOf(moving.tenant)).toMatchObject({ available: true, host, problem: null });
  await moving.setPolicy({ passkeys: false });
  expect(await supportOf(moving.tenant)).toMatchObject({ available: false, problem: 'TURNED_OFF' });
  const off = await answer(open, passkey);
  expectRefusal(off, 'Passkeys cannot be used here');
  expect(off.html).not.toContain('webauthn');
  expect((await additionPage(browser, moving)).page.text).toContain('Not usable');
  await moving.setPolicy({ passkeys: true });

  await moveToDomain(moving);
  expectRefusal(await answer(await firstPage(moving), passkey), UNKNOWN);
  const step = await secondPage(user, moving);
  await step.browser.press(step.page, 'Continue', { code: passkey.recoveryCodes[0] });
  const account = await step.browser.open(`${moving.issuer}/account`);
  expect(account.text).toContain(`This passkey was made for ${host}`);
  await moveIssuer(moving.tenant, host);
  const home = new UserAgent();
  const back = await home.open(`${open.page.url.origin}/account`);
  expect((await answer({ browser: home, page: back }, passkey)).text).toContain('Your account');

  await moveIssuer(moving.tenant);
  await mutate(moving.tenant, 'removeDomain', { name: host, revokeGrants: true }, '__typename');
  const release = `mutation ($name: String!) { releaseDomain(input: { name: $name }) { __typename } }`;
  expect((await graphql(server.operatorKey, release, { name: host })).errors).toBeUndefined();
  expectRefusal(await answer(await firstPage(await createPasskeyStage(host)), passkey), UNKNOWN);
});

test('on an IP address the pages leave passkeys out, and the API names the setting', async () => {
  const tenant = await createTenant();
  expect((await new UserAgent().open(`${tenant.issuer}/account`)).html).not.toMatch(/webauthn/);
  const setting = `GRANTLOG_PUBLIC_URL=http://localhost:${new URL(server.url).port}`;
  expect(await supportOf(tenant)).toEqual({
    available: false,
    host: null,
    problem: 'IP_ADDRESS',
    message: expect.stringContaining(setting),
  });
});

test("the library's warnings are not in the server's output", async () => {
  await answer(await firstPage(), (await owner()).passkey);
  const output = server.logFiles.map((file) => readFileSync(file, 'utf8')).join('');
  expect(output).not.toBe('');
  expect(output.match(/.*(ExperimentalWarning|ML-DSA).*/g)).toBeNull();
});

test("a reset does not vouch for the e-mail address of a passkey's holder", async () => {
  const { user } = await owner();
  const mailbox = new UserAgent();
  await askForReset(mailbox, stage.issuer, user.email);
  const { link } = await mailTo(user.email, /reset/i);
  expect(promptOn(await followLink(mailbox, link, 'tram-lantern-quince'))).toBeDefined();
  const query = 'query ($id: ID!) { user(id: $id) { emailVerified } }';
  const { data } = await stage.tenant.graphql(query, { id: user.id });
  expect(data.user.emailVerified).toBe(false);
});

test('a user with no password sets a first one after signing in with a passkey', async () => {
  const { user, passkey } = await owner();
  // No page or mutation takes a password away, so the row is made like that of a user with none.
  const { email } = await stage.newUser({ password: undefined, withoutPassword: true });
  await columnsAt(server.databaseUrl).sql(`
    UPDATE users SET password_hash = (SELECT password_hash FROM users WHERE email = '${email}')
    WHERE email = '${user.email}'`);
  const first = await firstPage();
  const { browser } = first;
  await answer(first, passkey);
  const form = await browser.open(`${stage.issuer}/account/set-password`);
  expect((await submit(browser, form, { password: 'password123' })).text).toContain('too common');
  const password = 'tram-lantern-quince';
  expect((await submit(browser, form, { password })).text).toContain('Your password was set');
  await mailTo(user.email, /password was changed/);

  await submit(browser, form, { password: 'plum-kettle-47' });
  expect((await answer(await secondPage({ ...user, password }), passkey)).callback).toBeDefined();
});
