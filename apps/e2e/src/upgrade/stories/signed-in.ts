import assert from 'node:assert/strict';
import { decodeJwt } from 'jose';
import { createApp, signIn, browserAt } from './browser.ts';
import { textAt, valueAt } from './json.ts';
import { createUser } from './steps.ts';
import { story } from './story.ts';

export const signedIn = story({
  name: 'a session that is listed and revoked, and a last sign-in',
  forwardOnly: true,
  async begin(tenant) {
    const [app, user] = [await createApp(tenant), await createUser(tenant)];
    const idToken = textAt(await signIn(tenant, app, user, browserAt(tenant)), 'id_token');
    return { userId: user.id, sid: textAt(decodeJwt(idToken), 'sid') };
  },
  async finish(tenant, { userId, sid }) {
    const listed = async (): Promise<string> =>
      JSON.stringify(await tenant.query('{ sessions { nodes { id } } }'));
    assert.equal(await listed(), JSON.stringify({ sessions: { nodes: [{ id: sid }] } }));
    const query = 'query ($userId: ID!) { user(id: $userId) { lastSignInAt } }';
    assert.ok(valueAt(await tenant.query(query, { userId }), 'user.lastSignInAt'));
    await tenant.mutate('revokeSession', { id: sid });
    assert.equal(await listed(), JSON.stringify({ sessions: { nodes: [] } }));
  },
});
