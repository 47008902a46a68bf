import assert from 'node:assert/strict';
import { z } from 'zod';
import { followLink } from '../../harness/links.ts';
import { browserAt } from './browser.ts';
import { story } from './story.ts';
import type { Tenant } from './tenant.ts';

const PASSWORD = 'plum-kettle-47';
const QUERY = '{ invitations { nodes { id email name user { id } } } }';

async function invite(tenant: Tenant, email: string): Promise<{ id: string; link: string }> {
  const input = { email, name: 'Invited User', sendEmail: false };
  const { link, invitation } = z
    .object({ link: z.string(), invitation: z.object({ id: z.string() }) })
    .parse(await tenant.mutate('createInvitation', input, 'link invitation { id }'));
  return { link, id: invitation.id };
}

export const invitations = story({
  name: 'an accepted and an open invitation',
  forwardOnly: true,
  async begin(tenant) {
    const used = await invite(tenant, 'accepted@example.com');
    assert.equal((await followLink(browserAt(tenant), used.link, PASSWORD)).status, 200);
    const open = await invite(tenant, 'open@example.com');
    return { used, open, answer: await tenant.query(QUERY) };
  },
  async finish(tenant, { used, open, answer }) {
    assert.deepEqual(await tenant.query(QUERY), answer);
    assert.equal((await browserAt(tenant).open(used.link)).status, 410);
    assert.equal((await followLink(browserAt(tenant), open.link, PASSWORD)).status, 200);
  },
});
