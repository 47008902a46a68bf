import assert from 'node:assert/strict';
import { createUser } from './steps.ts';
import { story } from './story.ts';

const ADD = `mutation ($input: AdminInput!) { addAdmin(input: $input) { __typename } }`;
const QUERY = '{ admins { nodes { role createdAt user { id adminRole } } } }';

export const namedAdmins = story({
  name: 'named admins',
  forwardOnly: true,
  async begin(tenant) {
    const { id } = await createUser(tenant);
    await tenant.query(ADD, { input: { id, role: 'ADMIN' } });
    return { id, answer: await tenant.query(QUERY) };
  },
  async finish(tenant, { id, answer }) {
    assert.deepEqual(await tenant.query(QUERY), answer);
    const disable = 'mutation ($id: ID!) { disableUser(input: { id: $id }) { __typename } }';
    await assert.rejects(tenant.query(disable, { id }), /last admin/);
  },
});
