import assert from 'node:assert/strict';
import { story } from './story.ts';

const SET = `mutation ($input: SetMailServerInput!) { setMailServer(input: $input) { __typename } }`;
const QUERY = '{ mail { route server { host port security username from } } }';

// It causes no message, so nothing connects to the server.
export const mailServer = story({
  name: 'mail server',
  forwardOnly: true,
  async begin(tenant) {
    const input = { host: 'localhost', username: 'u', password: 'p', from: 'id@example.com' };
    await tenant.query(SET, { input });
    return { answer: await tenant.query(QUERY) };
  },
  async finish(tenant, { answer }) {
    assert.deepEqual(await tenant.query(QUERY), answer);
    // This is refused unless the stored password still decrypts.
    await tenant.query(SET, { input: { from: 'other@example.com' } });
  },
});
