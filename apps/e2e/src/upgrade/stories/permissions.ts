import assert from 'node:assert/strict';
import { authorizationUrl, browserAt, callbackOf, codeIn, cookiesOf } from './browser.ts';
import { createApp, redeeming } from './browser.ts';
import { valueAt } from './json.ts';
import { createUser, refreshing, tokensFor } from './steps.ts';
import { story } from './story.ts';

const [CALENDAR, PAYROLL] = ['https://calendar.test', 'https://payroll.test'];
const claims = JSON.stringify({ userinfo: { name: null } });

export const permissions = story({
  name: 'a consent to other scopes in each of two APIs, and to one claim',
  async begin(tenant) {
    for (const resource of [CALENDAR, PAYROLL]) {
      await tenant.mutate('createApi', { resource, name: resource, scopes: ['read', 'write'] });
    }
    const app = await createApp(tenant, { scopes: ['openid', 'profile', 'read', 'write'] });
    const [user, browser] = [await createUser(tenant, { name: 'Name' }), browserAt(tenant)];
    const allow = (asked: object): Promise<URL> =>
      browser.authorize(authorizationUrl(tenant, app, asked), user);
    await allow({ scope: 'write', resource: CALENDAR });
    const callback = await allow({ scope: 'openid read', resource: PAYROLL, claims });
    const tokens = await tokensFor(tenant, app, redeeming(codeIn(callback)));
    return { app, tokens, cookies: cookiesOf(tenant, browser) };
  },
  async finish(tenant, { app, tokens, cookies }) {
    async function errorFor(asked: object): Promise<string | null> {
      const url = authorizationUrl(tenant, app, { ...asked, prompt: 'none' });
      return callbackOf(await browserAt(tenant, cookies).open(url)).searchParams.get('error');
    }
    assert.equal(await errorFor({ scope: 'write', resource: CALENDAR }), null);
    assert.equal(await errorFor({ scope: 'openid read', resource: PAYROLL, claims }), null);
    assert.equal(await errorFor({ scope: 'write', resource: PAYROLL }), 'consent_required');
    for (const { access_token } of [tokens, await tokensFor(tenant, app, refreshing(tokens))]) {
      assert.equal(
        valueAt((await tenant.post('/userinfo', { access_token })).body, 'name'),
        'Name',
      );
    }
  },
});
