import assert from 'node:assert/strict';
import { valueAt } from './json.ts';
import { createClient, refusalOf, tokensFor } from './steps.ts';
import { story } from './story.ts';

const SUB = 'auth0|sam@example.com';
const ERASED = 'f:7c1d:1042';
const SIGN_IN = { grant_type: 'password', scope: 'openid', password: 'an imported password' };

export const importedUsers = story({
  name: 'users with any sub, and with no password or e-mail address',
  forwardOnly: true,
  async begin(tenant) {
    const users = [
      { id: SUB, username: 'sam', password: SIGN_IN.password },
      { id: ERASED, username: 'gone' },
      { email: 'kim@example.com' },
    ];
    await tenant.mutate('importUserBatch', { users });
    await tenant.mutate('eraseUser', { id: ERASED });
    return { client: await createClient(tenant, { grantTypes: ['PASSWORD'], scopes: ['openid'] }) };
  },
  async finish(tenant, { client }) {
    const { access_token } = await tokensFor(tenant, client, { ...SIGN_IN, username: 'sam' });
    assert.equal(valueAt((await tenant.post('/userinfo', { access_token })).body, 'sub'), SUB);
    const kim = { ...SIGN_IN, username: 'kim@example.com' };
    assert.equal(await refusalOf(tenant, client, kim), 'invalid_grant');
    const users = [SUB, ERASED].map((id, index) => ({ id, username: `again${index}` }));
    const report = await tenant.mutate('importUserBatch', { users }, 'existing problems { index }');
    assert.equal(JSON.stringify(report), '{"existing":1,"problems":[{"index":1}]}');
  },
});
