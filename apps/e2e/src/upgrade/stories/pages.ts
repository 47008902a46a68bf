import assert from 'node:assert/strict';
import { AUTHORIZATION, authorizationUrl, browserAt, callbackOf, codeIn } from './browser.ts';
import { createApp, leaveOpen, redeeming, signIn, submit } from './browser.ts';
import { textAt } from './json.ts';
import { createUser, expectTokens, tokensFor } from './steps.ts';
import { story } from './story.ts';

export const openPages = story({
  name: 'sign-in, consent and account pages that are still open',
  async begin(tenant) {
    const user = await createUser(tenant);
    const own = await createApp(tenant, { firstParty: true });
    const [asking, allowed] = [await createApp(tenant), await createApp(tenant)];
    const [stranger, browser] = [browserAt(tenant), browserAt(tenant)];
    const signInPage = await stranger.open(authorizationUrl(tenant, own));
    const { access_token } = await signIn(tenant, allowed, user, browser);
    const consentPage = await browser.open(authorizationUrl(tenant, asking));
    const accountPage = await browser.open(`${tenant.issuer}/account`);
    return {
      ...{ user, own, asking, allowed, access_token },
      signInForm: leaveOpen(tenant, stranger, signInPage, 'Sign in'),
      consentForm: leaveOpen(tenant, browser, consentPage, 'Allow'),
      revokeForm: leaveOpen(tenant, browser, accountPage, 'Revoke'),
    };
  },
  async finish(tenant, { user, own, asking, allowed, access_token, ...forms }) {
    const { username, password } = user;
    const signedIn = await submit(tenant, forms.signInForm, { username, password });
    await tokensFor(tenant, own, redeeming(codeIn(callbackOf(signedIn))));
    const consented = await submit(tenant, forms.consentForm);
    await tokensFor(tenant, asking, redeeming(codeIn(callbackOf(consented))));
    await expectTokens(tenant, allowed, 'active', { access_token });
    await submit(tenant, forms.revokeForm);
    await expectTokens(tenant, allowed, 'inactive', { access_token });
  },
});

export const freshSignIn = story({
  name: 'a consent page that follows the sign-in which prompt=login asked for',
  async begin(tenant) {
    const [app, user] = [await createApp(tenant), await createUser(tenant)];
    const browser = browserAt(tenant);
    const page = await browser.open(authorizationUrl(tenant, app, { prompt: 'login' }));
    return { app, form: leaveOpen(tenant, browser, await browser.signIn(page, user), 'Allow') };
  },
  async finish(tenant, { app, form }) {
    await tokensFor(tenant, app, redeeming(codeIn(callbackOf(await submit(tenant, form)))));
  },
});

export const doubleClick = story({
  name: 'a consent form that is sent twice',
  brief: true,
  async begin(tenant) {
    const [app, user, browser] = [
      await createApp(tenant),
      await createUser(tenant),
      browserAt(tenant),
    ];
    const page = await browser.signIn(await browser.open(authorizationUrl(tenant, app)), user);
    const form = leaveOpen(tenant, browser, page, 'Allow');
    return { form, code: codeIn(callbackOf(await submit(tenant, form))) };
  },
  async finish(tenant, { form, code }) {
    const again = codeIn(callbackOf(await submit(tenant, form)));
    assert.equal(again, code, 'The second answer got another code');
  },
});

export const pushedRequests = story({
  name: 'a pushed authorization request',
  brief: true,
  async begin(tenant) {
    const [app, user] = [await createApp(tenant), await createUser(tenant)];
    const { body } = await tenant.post('/par', AUTHORIZATION, app);
    return { app, user, request_uri: textAt(body, 'request_uri') };
  },
  async finish(tenant, { app, user, request_uri }) {
    const query = new URLSearchParams({ client_id: app.id, request_uri });
    const callback = await browserAt(tenant).authorize(`${tenant.issuer}/authorize?${query}`, user);
    await tokensFor(tenant, app, redeeming(codeIn(callback)));
  },
});
