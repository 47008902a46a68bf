import { beforeAll, describe, expect, test } from '@jest/globals';
import { decodeJwt } from 'jose';
import { waitFor } from '../harness/index.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { copyOf, createStage, roamingBrowser } from '../pages/test-helpers/stage.ts';
import { withEndpoint } from '../upgrade/stories/endpoint.ts';

let stage, app;

beforeAll(async () => {
  stage = await createStage();
  app = await stage.newClient({ firstParty: true });
});

const logoutUrl = ({ id_token }) => stage.address('/logout', { id_token_hint: id_token });

async function person(client = app) {
  const [browser, user] = [roamingBrowser(), await stage.newUser()];
  return { browser, user, ...(await stage.signIn(browser, client, {}, user)) };
}

describe('a new sign-in has a new sid', () => {
  const REVOCATIONS = {
    revokeUserTokens: ({ id }) => stage.mutate('revokeUserTokens', { id }),
    disableUser: async ({ id }) => {
      await stage.mutate('disableUser', { id });
      await stage.mutate('enableUser', { id });
    },
    revokeTenantTokens: () =>
      stage.tenant.graphql('mutation { revokeTenantTokens { __typename } }'),
  };

  test.each(Object.entries(REVOCATIONS))('after %s, also from the same form', async (_, revoke) => {
    const [browser, user] = [roamingBrowser(), await stage.newUser()];
    const form = await browser.open(`${stage.issuer}/account`);
    const withoutSession = copyOf(browser);
    async function sidIn(one) {
      await one.signIn(form, user);
      return (await stage.signIn(one, app, {}, user)).claims.sid;
    }
    const first = await sidIn(browser);
    await revoke(user);
    expect(await sidIn(browser)).not.toBe(first);
    expect(await sidIn(withoutSession)).not.toBe(first);
  });

  test('after a change of the password on the account page', async () => {
    const { browser, user, claims } = await person();
    await browser.press(await browser.open(`${stage.issuer}/account`), 'Change password', {
      current_password: user.password,
      new_password: `${user.password}-2`,
      repeated_password: `${user.password}-2`,
    });
    const { callback } = await browser.open(stage.request(app));
    expect((await stage.tokensFor(app, callback)).claims.sid).not.toBe(claims.sid);
  });
});

describe('a logout with a hint and no cookie', () => {
  test('ends that session once, and tells its clients', () =>
    withEndpoint(200, async ({ url, requests }) => {
      const one = await person(await stage.newClient({ backchannelLogoutUri: url }));
      const elsewhere = new UserAgent();
      await stage.signIn(elsewhere, app, {}, one.user);
      await new UserAgent().request(logoutUrl(one), { method: 'HEAD' });
      expect(await stage.isSignedIn(one.browser)).toBe(true);

      const server = roamingBrowser();
      const pages = await Promise.all([1, 2, 3, 4].map(() => server.open(logoutUrl(one))));
      pages.push(await server.open(logoutUrl(one)));
      for (const { text } of pages) expect(text).toContain('You are signed out');
      expect(await stage.isSignedIn(one.browser)).toBe(false);
      expect(await stage.isSignedIn(elsewhere)).toBe(true);
      const { body } = await waitFor(() => requests[0]);
      expect(decodeJwt(new URLSearchParams(body).get('logout_token')).sid).toBe(one.claims.sid);
      expect(await stage.eventsOf('session.ended', { userId: one.user.id })).toHaveLength(1);
    }));

  test('works as a POST whose redirect is not followed, and with an expired hint', async () => {
    const { browser, id_token, claims } = await person(
      await stage.newClient({ idTokenSeconds: 1 }),
    );
    await waitFor(() => Date.now() / 1000 > claims.exp);
    const body = new URLSearchParams({ id_token_hint: id_token });
    await new UserAgent().request(`${stage.issuer}/logout`, { method: 'POST', body });
    expect(await stage.isSignedIn(browser)).toBe(false);
  });

  test('ends nothing, and says so, when the hint proves no session', async () => {
    const one = await person(await stage.newClient({ idTokenAlgorithm: 'HS256' }));
    for (const id_token of [one.id_token, one.access_token, 'nonsense']) {
      const { text } = await new UserAgent().open(logoutUrl({ id_token }));
      expect(text).toContain('No session was ended');
    }
    expect(await stage.isSignedIn(one.browser)).toBe(true);
  });
});

test("a logout in another session's browser ends the hinted one, and asks about its own", async () => {
  const [hinted, present] = [await person(), await person()];
  expect((await present.browser.open(logoutUrl(hinted))).text).toContain('Sign out of');
  expect(await stage.isSignedIn(hinted.browser)).toBe(false);
  expect(await stage.isSignedIn(present.browser)).toBe(true);
});

test("a logout outlasts the session's longest cookie, after the lifetime was shortened", async () => {
  const one = await person();
  await stage.mutate('updateTenant', { sessionSeconds: 600 });
  await stage.signIn(one.browser, app, { prompt: 'login' }, one.user);
  await one.browser.open(logoutUrl(one));
  const [{ expiresAt }] = await stage.eventsOf('session.ended', { userId: one.user.id });
  expect(expiresAt).toBeGreaterThanOrEqual(one.claims.auth_time + 14 * 86_400);
});
