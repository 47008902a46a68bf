import { readFile } from 'node:fs/promises';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { allMailTo, createTenant, mailTo, server, waitFor } from '../harness/index.ts';
import { askForReset, askToSignUp, followLink, submit } from '../harness/links.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { isSignIn } from '../pages/test-helpers/stage.ts';
import { dataOf, mutate, operator } from '../tenant-api/test-helpers/furnished.ts';
import { CHOSEN, createMailStage, newEmail } from './test-helpers/mail-stage.ts';

let stage, issuer, tenant, other;
beforeAll(async () => {
  [stage, other] = await Promise.all([
    createMailStage(),
    createTenant({ signingAlgorithms: ['ES256'] }),
  ]);
  ({ issuer, tenant } = stage);
});

const statusOf = async (link) => (await new UserAgent().open(link)).status;
const asksForPassword = ({ forms }) => 'password' in forms[0].fields;
const told = (page, email) => [page.status, page.text.replaceAll(email, '')];

async function underPolicy(policy, back, work) {
  await stage.setPolicy(policy);
  try {
    await work();
  } finally {
    await stage.setPolicy(back);
  }
}

async function errorOf(name, input) {
  const type = name === 'createInvitation' ? 'CreateInvitationInput' : 'IdInput';
  const query = `mutation ($input: ${type}!) { ${name}(input: $input) { __typename } }`;
  return (await tenant.graphql(query, { input })).errors?.[0].extensions;
}

describe('sign-up', () => {
  test("a stranger's password does not count when the owner opens the link", async () => {
    const email = newEmail();
    const stranger = new UserAgent();
    const first = await stranger.open(stage.request(stage.client, { prompt: 'create' }));
    const waiting = await submit(stranger, first, { email, password: 'strangers-own-9' });
    const { link, code } = await mailTo(email);

    const owner = new UserAgent();
    const page = await owner.open(link);
    expect(asksForPassword(page)).toBe(true);
    expect((await submit(owner, page)).status).toBe(400);
    expect((await submit(owner, page, { password: 'password123' })).text).toContain('too common');
    const done = await submit(owner, page, { password: CHOSEN });
    expect(done.links.get('Continue to Field Notes').href).toBe('https://app.example.com/');
    expect(await stage.isSignedIn(owner)).toBe(false);
    expect(await stage.accepts(email, CHOSEN)).toBe(true);
    expect((await submit(stranger, waiting, { code })).status).toBe(400);
  });

  test('a taken e-mail address gets the same page, and a message with no link to an account', async () => {
    const [taken, free] = [stage.user.email, newEmail()];
    const ask = (email) => askToSignUp(new UserAgent(), issuer, { email, password: CHOSEN });
    expect(told(await ask(taken), taken)).toEqual(told(await ask(free), free));
    expect(await mailTo(taken, /already have an account/)).toMatchObject({
      code: '',
      link: `${issuer}/account`,
    });
  });

  test('is limited to its domains, also for a link that was sent before', async () => {
    const ask = (email) => askToSignUp(new UserAgent(), issuer, { email, password: CHOSEN });
    const early = newEmail();
    await ask(early);
    const { link } = await mailTo(early);
    await underPolicy({ signUpDomains: ['corp.example'] }, { signUpDomains: [] }, async () => {
      expect((await ask(newEmail('sub.corp.example'))).text).toContain('cannot be used here');
      expect((await ask(newEmail('CORP.example'))).text).toContain('Check your email');
      expect(await statusOf(link)).toBe(410);
    });
  });

  test("stops at the tenant's quota, and keeps the link for later", async () => {
    const [email, browser] = [newEmail(), new UserAgent()];
    await askToSignUp(browser, issuer, { email, password: CHOSEN });
    const { link } = await mailTo(email);
    const allow = (maxUsers) => mutate(operator, 'setTenantQuotas', { id: tenant.id, maxUsers });
    await allow(1);
    const full = await followLink(browser, link);
    const refused = await askToSignUp(browser, issuer, { email: newEmail(), password: CHOSEN });
    await allow(1000);
    for (const { text } of [full, refused]) expect(text).toContain('No more accounts');
    expect((await followLink(browser, link)).status).toBe(200);
  });

  test('is offered, and prompt=create heeded, only while it is on', async () => {
    const offered = async () => {
      const open = (url) => new UserAgent().open(url);
      const discovery = await (await fetch(`${issuer}/.well-known/openid-configuration`)).json();
      return [
        discovery.prompt_values_supported.includes('create'),
        (await open(`${issuer}/account`)).links.has('Sign up'),
        (await open(`${issuer}/sign-up`)).status === 200,
        'email' in (await open(stage.request(stage.client, { prompt: 'create' }))).forms[0].fields,
      ];
    };
    expect(await offered()).toEqual([true, true, true, true]);
    await underPolicy({ signUp: false }, { signUp: true }, async () => {
      expect(await offered()).toEqual([false, false, false, false]);
    });
  });
});

describe('a reset', () => {
  test('survives scanners, lifts the throttle, verifies, and goes on to the client', async () => {
    const user = await stage.newUser();
    await Promise.all(Array.from({ length: 10 }, () => stage.accepts(user.email, 'wrong')));
    expect(await stage.accepts(user.email, user.password)).toBe(false);
    const browser = new UserAgent();
    const first = await browser.open(stage.request(stage.client));
    await submit(browser, await browser.open(first.links.get('Forgot password?')), {
      email: user.email,
    });
    const { link } = await mailTo(user.email);
    for (const method of ['GET', 'HEAD']) {
      const { status, headers } = await fetch(link, { method });
      expect([status, headers.get('referrer-policy')]).toEqual([200, 'no-referrer']);
    }

    const { callback } = await followLink(browser, link, CHOSEN);
    expect((await stage.tokensFor(stage.client, callback)).claims.sub).toBe(user.id);
    expect(await stage.accepts(user.email, CHOSEN)).toBe(true);
    expect(await stage.userWith(user.email)).toMatchObject({ emailVerified: true });
    const used = await browser.open(link);
    expect([used.status, used.links.get('Send a new link').pathname]).toEqual([
      410,
      new URL(`${issuer}/reset`).pathname,
    ]);
    const logs = await Promise.all(server.logFiles.map((file) => readFile(file, 'utf8')));
    expect(logs.join()).not.toContain(new URL(link).searchParams.get('token'));
  });

  test('gives a password to a user with none, and does not skip the second factor', async () => {
    const { email } = await stage.newUser({ password: undefined, withoutPassword: true });
    await underPolicy({ secondFactor: 'REQUIRED' }, { secondFactor: 'OPTIONAL' }, async () => {
      const { browser, waiting, code } = await stage.resetFor(email);
      const next = await submit(browser, await submit(browser, waiting, { code }), {
        password: CHOSEN,
      });
      expect(next.html).toContain('otpauth://');
      expect(await stage.isSignedIn(browser)).toBe(false);
    });
    expect(await stage.accepts(email, CHOSEN)).toBe(true);
  });

  test("answers and limits unknown e-mail addresses alike, and a stranger cannot revoke the user's link", async () => {
    const [{ email, id }, unknown] = [await stage.newUser(), newEmail()];
    const own = await stage.resetFor(email);
    await askForReset(new UserAgent(), issuer, unknown);
    for (const status of [200, 200, 200, 200, 429]) {
      const ask = async (to) => told(await askForReset(new UserAgent(), issuer, to), to);
      const answer = await ask(email);
      expect([answer[0], await ask(unknown)]).toEqual([status, answer]);
    }
    await mutate(tenant, 'sendPasswordReset', { id });
    const later = await Promise.all([1, 2, 3, 4, 5].map(() => mailTo(email, /^Reset/)));
    expect(await allMailTo(unknown)).toEqual([]);

    const page = await submit(own.browser, own.waiting, { code: own.code });
    expect((await submit(own.browser, page, { password: CHOSEN })).status).toBe(200);
    for (const { link } of later) expect(await statusOf(link)).toBe(410);
  });

  test('has a code that works only in its own flow, and a link only for its tenant and purpose', async () => {
    const { email } = await stage.newUser();
    const own = await stage.resetFor(email);
    const stranger = await stage.resetFor(email);
    const { code, link } = own;
    expect(own.text).not.toContain('/reset/confirm/code');
    expect((await submit(stranger.browser, stranger.waiting, { code })).status).toBe(400);
    expect((await submit(stranger.browser, own.waiting, { code })).status).toBe(403);
    expect((await own.browser.post(`${issuer}/reset/confirm/code`, { email, code })).status).toBe(
      400,
    );
    expect(await statusOf(link.replace(issuer, other.issuer))).toBe(410);
    expect(await statusOf(link.replace('/reset/confirm', '/email/verify'))).toBe(410);
    const page = await own.browser.open(link);
    expect((await submit(new UserAgent(), page, { password: CHOSEN })).status).toBe(403);
  });

  const thereAndBack = (name, there, back) => async (user) => {
    for (const input of [there(user), back(user)]) await stage.mutate(name, input);
  };
  test.each([
    [
      'a new password',
      ({ id }) => mutate(tenant, 'setUserPassword', { id, password: CHOSEN, revoke: false }),
    ],
    [
      'another e-mail address',
      thereAndBack(
        'updateUser',
        ({ id }) => ({ id, email: newEmail() }),
        ({ id, email }) => ({ id, email }),
      ),
    ],
    ["revoking the user's tokens", ({ id }) => stage.mutate('revokeUserTokens', { id })],
    ['disabling the user', ({ id }) => stage.mutate('disableUser', { id })],
    [
      'turning resets off',
      thereAndBack(
        'updateTenant',
        () => ({ signIn: { passwordReset: false } }),
        () => ({ signIn: { passwordReset: true } }),
      ),
    ],
    [
      'suspending the tenant',
      async () => {
        for (const name of ['suspendTenant', 'resumeTenant'])
          await mutate(operator, name, { id: tenant.id });
      },
    ],
  ])('is revoked for good by %s', async (_, change) => {
    const user = await stage.newUser();
    const { browser, link } = await stage.resetFor(user.email);
    const page = await browser.open(link);
    await change(user);
    expect((await submit(browser, page, { password: `${CHOSEN}!` })).status).toBe(410);
  });

  test('is limited for each IP address', async () => {
    const browser = new UserAgent();
    const page = await browser.open(`${other.issuer}/reset`);
    const asked = Array.from({ length: 61 }, () => submit(browser, page, { email: newEmail() }));
    const refused = (await Promise.all(asked)).filter(({ status }) => status !== 200);
    expect(refused.map(({ status, headers }) => [status, headers.has('retry-after')])).toEqual([
      [429, true],
    ]);
  });
});

describe('an invitation', () => {
  const statusIn = async (id) => {
    const query = 'query ($id: ID!) { invitation(id: $id) { status } }';
    return (await dataOf(tenant.graphql(query, { id }))).invitation.status;
  };

  test('by a copied link proves nothing, and leaves a signed-in browser as it is', async () => {
    const email = newEmail();
    const { link, mailedAt } = await stage.invite({ email, sendEmail: false });
    const browser = await stage.signedIn(stage.user);
    expect((await followLink(browser, link, CHOSEN)).text).toContain('Your account is ready');
    expect([mailedAt, (await stage.userWith(email)).emailVerified]).toEqual([null, false]);
    expect((await browser.open(`${issuer}/account`)).text).toContain(stage.user.email);
  });

  test('takes its code together with the e-mail address', async () => {
    const [email, browser] = [newEmail(), new UserAgent()];
    await stage.invite({ email });
    const { code } = await mailTo(email);
    const page = await browser.open(`${issuer}/invitation`);
    expect((await submit(browser, page, { email: newEmail(), code })).status).toBe(400);
    await submit(browser, await submit(browser, page, { email, code }), { password: CHOSEN });
    expect(await stage.isSignedIn(browser)).toBe(true);
  });

  test('expires, can be sent again, and can be revoked', async () => {
    const email = newEmail();
    const brief = await stage.invite({ email, lifeSeconds: 1, sendEmail: false });
    await waitFor(async () => (await statusIn(brief.id)) === 'EXPIRED');
    expect((await new UserAgent().open(brief.link)).text).toContain('This link has expired');

    const { id, link } = await stage.invite({ email });
    const first = await mailTo(email);
    await mutate(tenant, 'resendInvitation', { id });
    const renewed = await mutate(tenant, 'renewInvitationLink', { id }, 'link');
    const links = [link, first.link, renewed.link, (await mailTo(email)).link];
    expect(await Promise.all(links.map(statusOf))).toEqual([410, 410, 200, 200]);
    await mutate(tenant, 'revokeInvitation', { id });
    expect(await Promise.all(links.map(statusOf))).toEqual([410, 410, 410, 410]);
    expect([await statusIn(id), (await errorOf('resendInvitation', { id })).code]).toEqual([
      'REVOKED',
      'CONFLICT',
    ]);
  });

  test('never takes over an account', async () => {
    const [email, browser] = [newEmail(), new UserAgent()];
    const page = await browser.open((await stage.invite({ email, sendEmail: false })).link);
    expect(await errorOf('createInvitation', { email })).toMatchObject({
      code: 'CONFLICT',
      field: 'email',
    });
    const user = await stage.newUser({ email });
    expect((await submit(browser, page, { password: CHOSEN })).status).toBe(409);
    expect(await stage.accepts(email, user.password)).toBe(true);
    expect((await errorOf('createInvitation', { email: stage.user.email })).code).toBe('CONFLICT');
  });

  test.each([
    ['email', { email: 'a,b@example.com' }],
    ['groupIds.0', { groupIds: ['none'] }],
    ['clientId', { clientId: 'none' }],
    ['lifeSeconds', { lifeSeconds: 0 }],
  ])('names a bad %s', async (field, input) => {
    expect(await errorOf('createInvitation', { email: newEmail(), ...input })).toMatchObject({
      field,
    });
  });
});

test.each([
  ['createInvitation', async () => ({ email: newEmail() })],
  ['sendPasswordReset', () => stage.newUser()],
  ['sendEmailVerification', () => stage.newUser()],
])('the message of %s names a page that takes its code', async (name, recipient) => {
  const [{ id, email }, browser] = [await recipient(), new UserAgent()];
  await mutate(tenant, name, id ? { id } : { email });
  const { text, code } = await mailTo(email);
  const page = await browser.open(/on this page:\n(\S+)/.exec(text)[1]);
  const next = await submit(browser, page, { email, code });
  if (name !== 'sendEmailVerification') await submit(browser, next, { password: CHOSEN });
  expect(await stage.userWith(email)).toMatchObject({ emailVerified: true });
});

describe("a user's e-mail address", () => {
  test('is verified as a step of signing in, by a link in another browser', async () => {
    const user = await stage.newUser();
    await underPolicy({ requireVerifiedEmail: true }, { requireVerifiedEmail: false }, async () => {
      const [browser, phone] = [new UserAgent(), new UserAgent()];
      const step = await browser.signIn(await browser.open(stage.request(stage.client)), user);
      const waiting = await submit(browser, step);
      expect((await followLink(phone, (await mailTo(user.email)).link)).text).toContain(
        'is verified',
      );
      expect(await stage.isSignedIn(phone)).toBe(false);
      expect((await browser.open(waiting.url)).callback.searchParams.has('code')).toBe(true);
    });
  });

  test("is verified by an admin's message", async () => {
    const { id, email } = await stage.newUser();
    await mutate(tenant, 'sendEmailVerification', { id });
    await followLink(new UserAgent(), (await mailTo(email)).link);
    expect(await stage.userWith(email)).toMatchObject({ emailVerified: true });
    expect((await errorOf('sendEmailVerification', { id })).code).toBe('CONFLICT');
  });

  test('changes once the latest new one is proved, and the old one is told', async () => {
    const user = await stage.newUser();
    const browser = await stage.signedIn(user);
    const form = await browser.open(`${issuer}/account/email`);
    const ask = (email) => browser.press(form, 'Send email', { email });
    const [mistyped, taken, wanted] = [newEmail(), stage.user.email, newEmail()];
    await ask(mistyped);
    const stray = await mailTo(mistyped);
    const toldOfTaken = told(await ask(taken), taken);
    const waiting = await ask(wanted);
    expect(toldOfTaken).toEqual(told(waiting, wanted));
    expect([await statusOf(stray.link), await stage.userWith(wanted)]).toEqual([410, undefined]);

    const done = await submit(browser, waiting, { code: (await mailTo(wanted)).code });
    expect(done.text).toContain('Your email was changed');
    expect(await stage.userWith(wanted)).toMatchObject({ id: user.id, emailVerified: true });
    expect((await mailTo(user.email, /was changed/)).text).toContain(wanted);
    expect((await allMailTo(taken)).filter(({ subject }) => /^Confirm/.test(subject))).toEqual([]);
  });

  test('cannot be changed without a session, or where the tenant forbids it', async () => {
    const browser = await stage.signedIn(await stage.newUser());
    const form = await browser.open(`${issuer}/account/email`);
    const ask = (who) => who.press(form, 'Send email', { email: newEmail() });
    expect(isSignIn(await ask(new UserAgent()))).toBe(true);
    await underPolicy({ editProfile: false }, { editProfile: true }, async () => {
      expect((await ask(browser)).status).toBe(404);
    });
  });
});
