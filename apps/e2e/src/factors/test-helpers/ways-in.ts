import { expect } from '@jest/globals';
import { newTab, setRole, viewerOf } from '../../console/test-helpers/admins.ts';
import { ticketIn } from '../../harness/console-tab.ts';
import { mailTo } from '../../harness/index.ts';
import { followLink, submit } from '../../harness/links.ts';
import { enrolPasskey, FLAGS, sendPasskey } from '../../harness/passkeys.ts';
import { UserAgent } from '../../harness/user-agent.ts';
import { CHOSEN, newEmail } from '../../links/test-helpers/mail-stage.ts';
import { CALLBACK, fieldsOf } from '../../pages/test-helpers/stage.ts';
import { dataOf } from '../../tenant-api/test-helpers/furnished.ts';
import { ACCOUNT_FORMS, LATER_STEPS, RESPONSE_TYPES } from './routes.ts';
import { byMethod } from './trial.ts';

// A way in has up to four parts, and each is given the trial:
//   furnish  runs while the policy is OPTIONAL, with a browser that has just set up the user's factor
//   before   runs while the policy is OFF and the client requires nothing
//   enter    runs under the requirement, and gives the page that must ask for the factor
//   leave    is given the page after the factor, and gives tokens
// `only` limits it to one requirement, or to users with or without a factor.

const signedInBefore = async (trial) => void (trial.earlier = await trial.signInFully());
const flowOf = ({ forms }) => forms.find(({ fields }) => fields.flow).fields.flow;
const linkTo = ({ links }, path) => [...links.values()].find(({ pathname }) => pathname === path);

const REQUESTS = {
  'the password page': { enter: (trial) => trial.afterPassword() },
  'each response type': {
    async enter(trial) {
      let step;
      for (const response_type of RESPONSE_TYPES) {
        step = await trial.afterPassword({ response_type, nonce: 'n' });
        trial.expectFactorStep(step);
      }
      return step;
    },
    async leave(trial, page) {
      const tokens = await trial.tokensAfter(page);
      for (const response_type of RESPONSE_TYPES) {
        const given = await trial.tokensAfter(await trial.open({ response_type, nonce: 'n' }));
        expect((await trial.reportOn(given)).acr).toBe('mfa');
      }
      return tokens;
    },
  },
  'a request that is posted': {
    async enter({ browser, stage, client, issuer, user }) {
      const { searchParams } = new URL(stage.request(client, { response_mode: 'form_post' }));
      return browser.signIn(await browser.post(`${issuer}/authorize`, searchParams), user);
    },
  },
  'a pushed request': {
    async enter({ browser, stage, client, user }) {
      const form = { response_type: 'code', redirect_uri: CALLBACK, scope: 'openid' };
      const { request_uri } = (await stage.tenant.post('/par', form, client)).body;
      const url = stage.address('/authorize', { client_id: client.id, request_uri });
      return browser.signIn(await browser.open(url), user);
    },
  },
  'a request for the lowest level': {
    enter: (trial) => trial.afterPassword({ acr_values: 'basic' }),
  },
};

const EARLIER_SESSIONS = {
  'prompt=none with a session from before': {
    before: signedInBefore,
    async enter(trial) {
      const hinted = { prompt: 'none', id_token_hint: trial.earlier.id_token };
      const { error } = fieldsOf((await trial.open(hinted)).callback);
      expect(error).toBe(trial.app ? 'login_required' : 'interaction_required');
      return trial.open();
    },
    leave: async (trial) => trial.tokensAfter(await trial.open({ prompt: 'none' })),
  },
  'a consent page from before': {
    before: async (trial) => void (trial.consent = await trial.afterPassword()),
    enter: ({ browser, consent }) => browser.press(consent, 'Allow'),
  },
  "the account's forms with a session from before": {
    only: ['tenant'],
    async before(trial) {
      await signedInBefore(trial);
      const { forms } = await trial.browser.open(`${trial.issuer}/account`);
      trial.csrf = forms.find(({ action }) => action.pathname === '/account/revoke').fields.csrf;
    },
    async enter(trial) {
      const { browser, issuer, csrf, client, user, stage } = trial;
      const fields = {
        ...{ csrf, client_id: client.id, name: 'Renamed', email: newEmail() },
        ...{ current_password: user.password, new_password: CHOSEN, repeated_password: CHOSEN },
      };
      for (const path of ACCOUNT_FORMS)
        trial.expectFactorStep(await browser.post(issuer + path, fields));
      // A new password, a revoked app or a deleted account would each have ended this token.
      expect(await stage.isActive(trial.earlier.access_token)).toBe(true);
      expect((await stage.userWith(user.email)).name).toBeNull();
      return browser.open(`${issuer}/account/name`);
    },
    async leave(trial, page) {
      const { browser, stage, user } = trial;
      await submit(browser, await browser.open(`${trial.issuer}/account/name`), {
        name: 'Renamed',
      });
      expect((await stage.userWith(user.email)).name).toBe('Renamed');
      return trial.tokensAfter(page);
    },
  },
};

const passwordGrant = (trial) => {
  const { username, password } = trial.user;
  return trial.token({ grant_type: 'password', username, password });
};
const exchange = (trial, { access_token }) =>
  trial.token({
    grant_type: 'urn:ietf:params:oauth:grant-type:token-exchange',
    subject_token_type: 'urn:ietf:params:oauth:token-type:access_token',
    subject_token: access_token,
  });
const refresh = (trial, { refresh_token }) =>
  trial.token({ grant_type: 'refresh_token', refresh_token });
const poll = (trial) =>
  trial.token({
    grant_type: 'urn:ietf:params:oauth:grant-type:device_code',
    device_code: trial.device.device_code,
  });

const GRANTS = {
  'the device flow': {
    async enter(trial) {
      const { browser, stage, client, user } = trial;
      trial.device = (await stage.tenant.post('/device_authorization', {}, client)).body;
      const entered = await submit(
        browser,
        await browser.open(trial.device.verification_uri_complete),
      );
      const step = await browser.signIn(entered, user);
      await browser.post(`${trial.issuer}/consent`, { flow: flowOf(step), decision: 'allow' });
      expect((await poll(trial)).error).toBe('authorization_pending');
      return step;
    },
    async leave(trial, consent) {
      await trial.browser.press(consent, 'Allow');
      return poll(trial);
    },
  },
  'the password grant': {
    async enter(trial) {
      expect((await passwordGrant(trial)).error).toBe('invalid_grant');
      return trial.afterPassword();
    },
    async leave(trial, page) {
      // It has no page to ask on, and a proof in some browser is none for it.
      expect((await passwordGrant(trial)).error).toBe('invalid_grant');
      return trial.tokensAfter(page);
    },
  },
  // What was issued before a requirement lives on, but never at a higher level than it had.
  'a refresh token from before': {
    before: signedInBefore,
    enter: (trial) => trial.open(),
    async leave(trial, page) {
      expect((await trial.reportOn(await refresh(trial, trial.earlier))).acr).toBe('basic');
      return refresh(trial, await trial.tokensAfter(page));
    },
  },
  'an exchange of a token from before': {
    before: signedInBefore,
    async enter(trial) {
      const answer = await exchange(trial, trial.earlier);
      const outcome = answer.error ?? (await trial.reportOn(answer)).acr;
      expect(outcome).toBe(trial.requiredBy === 'client' ? 'invalid_request' : 'basic');
      return trial.open();
    },
    leave: async (trial, page) => exchange(trial, await trial.tokensAfter(page)),
  },
};

async function askForReset(trial) {
  const { browser, user } = trial;
  const form = await browser.open(linkTo(await trial.open(), '/reset'));
  const waiting = await submit(browser, form, { email: user.email });
  trial.user = { ...user, password: CHOSEN };
  return { waiting, ...(await mailTo(user.email, /^Reset/)) };
}

async function askToSignUp(trial) {
  const { email, password } = trial.user;
  const form = await trial.open({ prompt: 'create' });
  const waiting = await submit(trial.browser, form, { email, password });
  return { waiting, ...(await mailTo(email)) };
}

async function askOnAccountPage(trial, path, fields, subject) {
  const { browser, issuer, user } = trial;
  await signedInBefore(trial);
  const waiting = await submit(browser, await browser.open(issuer + path), fields);
  trial.mailed = { waiting, ...(await mailTo(fields.email ?? user.email, subject)) };
}

const askForNewEmail = (trial) =>
  askOnAccountPage(trial, '/account/email', { email: newEmail() }, /^Confirm/);
const followMailed = async (trial) =>
  trial.onward(await followLink(trial.browser, trial.mailed.link));

/** The user has no account yet. */
const newcomer = (enter) => ({ only: ['without'], isNewcomer: true, enter });

const MAIL = {
  'a reset by link': {
    enter: async (trial) => followLink(trial.browser, (await askForReset(trial)).link, CHOSEN),
  },
  'a reset by code': {
    async enter(trial) {
      const { waiting, code } = await askForReset(trial);
      const form = await submit(trial.browser, waiting, { code });
      return submit(trial.browser, form, { password: CHOSEN });
    },
  },
  'a reset that ends in another browser': {
    async enter(trial) {
      const { link } = await askForReset(trial);
      trial.browser = new UserAgent();
      await trial.expectShut(await followLink(trial.browser, link, CHOSEN));
      return trial.afterPassword();
    },
  },
  'sign-up by link': newcomer(async (trial) =>
    followLink(trial.browser, (await askToSignUp(trial)).link),
  ),
  'sign-up by code': newcomer(async (trial) => {
    const { waiting, code } = await askToSignUp(trial);
    return submit(trial.browser, waiting, { code });
  }),
  'a mailed invitation': newcomer(async (trial) => {
    const { email, password } = trial.user;
    await trial.stage.invite({ email, clientId: trial.client.id });
    return trial.onward(await followLink(trial.browser, (await mailTo(email)).link, password));
  }),
  "an invitation's code": newcomer(async (trial) => {
    const { browser, issuer, user } = trial;
    const { email, password } = user;
    await trial.stage.invite({ email });
    const { code } = await mailTo(email);
    const form = await submit(browser, await browser.open(`${issuer}/invitation`), { email, code });
    return trial.onward(await submit(browser, form, { password }));
  }),
  // It leaves the e-mail address unverified, so that step comes first.
  'a copied invitation': newcomer(async (trial) => {
    const { browser, user } = trial;
    const { link } = await trial.stage.invite({ email: user.email, sendEmail: false });
    const unverified = await followLink(browser, link, user.password);
    await trial.expectShut(unverified);
    const waiting = await submit(browser, unverified);
    const { code } = await mailTo(user.email, /^Verify/);
    return trial.onward(await submit(browser, waiting, { code }));
  }),
  'a verification link': {
    profile: { emailVerified: false },
    before: (trial) => askOnAccountPage(trial, '/account/email/verify', {}, /^Verify/),
    enter: followMailed,
  },
  'a link to a new e-mail address': {
    only: ['without'],
    before: askForNewEmail,
    enter: followMailed,
  },
  'a code to a new e-mail address': {
    only: ['without'],
    before: askForNewEmail,
    async enter(trial) {
      const { waiting, code } = trial.mailed;
      return trial.onward(await submit(trial.browser, waiting, { code }));
    },
  },
  // Asking for it takes the factor, so it is opened in a browser that has not proved one.
  'a link to a new e-mail address, in another browser': {
    only: ['with'],
    async furnish(trial, browser) {
      trial.newEmail = newEmail();
      const form = await browser.open(`${trial.issuer}/account/email`);
      await submit(browser, form, { email: trial.newEmail });
    },
    async enter(trial) {
      await trial.expectShut(await followLink(trial.browser, (await mailTo(trial.newEmail)).link));
      return trial.afterPassword({}, { ...trial.user, username: trial.newEmail });
    },
  },
};

/** Has the trial's browser remembered for a user, who then signs out. */
async function remember(trial, { user, app }) {
  const { browser, issuer } = trial;
  const step = await trial.afterPassword({}, user);
  await browser.press(step, 'Continue', { code: app.nextCode(), remember: 'yes' });
  await browser.press(await browser.open(`${issuer}/logout`), 'Sign out');
  expect(browser.cookies.headerFor(issuer)).toContain('remember');
}

const PARTIAL_PROOFS = {
  'a passkey that did not verify its user': {
    only: ['with'],
    async furnish(trial, browser) {
      trial.passkey = await enrolPasskey(browser, trial.issuer, trial.user);
    },
    async enter(trial) {
      const first = await trial.open();
      const answer = trial.passkey.answer(first, { flags: FLAGS.present });
      const refused = await sendPasskey(trial.browser, first, answer);
      expect(refused.status).toBe(400);
      await trial.expectShut(refused);
      return trial.afterPassword();
    },
  },
  'a recovery code alone': {
    only: ['with'],
    async enter(trial) {
      const { browser, issuer, user } = trial;
      const [code] = trial.app.recoveryCodes;
      const first = await trial.open();
      await trial.expectShut(await browser.signIn(first, { ...user, password: code }));
      const fields = {
        flow: flowOf(first),
        username: user.username,
        method: 'recovery_code',
        code,
      };
      await trial.expectShut(await browser.post(`${issuer}/sign-in/second-factor`, fields));
      return trial.afterPassword();
    },
  },
  "another user's proofs": {
    async enter(trial) {
      const { browser, issuer, stranger } = trial;
      const again = { prompt: 'login' };
      const fields = { flow: flowOf(await trial.afterPassword()), code: stranger.app.nextCode() };
      const send = () => browser.post(`${issuer}/sign-in/second-factor`, fields);
      await trial.expectShut(await send());
      // The browser's pending proof is now the stranger's, and the form is still the user's.
      await trial.afterPassword(again, stranger.user);
      await trial.expectShut(await send());
      return trial.afterPassword(again);
    },
  },
  "another user's remembered browser": {
    furnish: (trial) => remember(trial, trial.stranger),
    enter: (trial) => trial.afterPassword(),
  },
  // A remembered browser is spared the tenant's requirement, by design.
  "the user's own remembered browser": {
    only: ['client', 'with'],
    furnish: (trial) => remember(trial, trial),
    enter: (trial) => trial.afterPassword(),
  },
  'posting straight to each later step': {
    async enter(trial) {
      const { browser, issuer } = trial;
      const first = await trial.open();
      async function postToAll(page, code) {
        const fields = { flow: flowOf(page), code, credential: '{}', decision: 'allow' };
        for (const path of LATER_STEPS)
          trial.expectEmpty(await browser.post(issuer + path, fields));
        await trial.expectShut(page);
      }
      await postToAll(first, trial.app?.recoveryCodes[0] ?? '000000');
      const step = await byMethod(browser, await browser.signIn(first, trial.user), 'totp');
      await postToAll(step, '');
      return step;
    },
  },
};

const consoleSignIn = (before) => ({
  only: ['tenant'],
  before,
  async enter(trial) {
    const { browser, stage, user } = trial;
    await dataOf(setRole(stage.tenant, 'addAdmin', user.id, 'ADMIN'));
    trial.tab = newTab(browser);
    const page = await browser.signIn(await trial.tab.visitIssuer(stage.tenant.slug), user);
    expect(await viewerOf(trial.tab)).toBeNull();
    return page;
  },
  async leave(trial, { callback }) {
    await dataOf(trial.tab.signIn({ ticket: ticketIn(callback) }));
    expect((await viewerOf(trial.tab)).id).toBe(trial.user.id);
    return trial.tokensAfter(await trial.open());
  },
});

export const WAYS_IN = {
  ...REQUESTS,
  ...EARLIER_SESSIONS,
  ...GRANTS,
  ...MAIL,
  ...PARTIAL_PROOFS,
  "the console's sign-in": consoleSignIn(),
  "the console's sign-in with a session from before": consoleSignIn(signedInBefore),
};
