import assert from 'node:assert/strict';
import { giveDomain, keepLocalhostOnLoopback } from '../../harness/domains.ts';
import { enrolPasskey, sendPasskey, SoftwarePasskey } from '../../harness/passkeys.ts';
import { postGraphql } from '../../harness/requests.ts';
import { UserAgent } from '../../harness/user-agent.ts';
import { createUser } from './steps.ts';
import { story } from './story.ts';
import type { Tenant } from './tenant.ts';

function browserFor(tenant: Tenant): UserAgent {
  keepLocalhostOnLoopback();
  const { port } = new URL(tenant.urlOf('/account'));
  return new UserAgent({ route: ({ hostname }) => `http://${hostname}:${port}` });
}

async function accepts(
  tenant: Tenant,
  url: string,
  passkey: SoftwarePasskey,
  counter: number,
): Promise<boolean> {
  const browser = browserFor(tenant);
  const page = await browser.open(`${url}/account`);
  const next = await sendPasskey(browser, page, passkey.answer(page, { counter }));
  return next.url.pathname === '/account';
}

export const passkeys = story({
  name: 'a passkey and its counter',
  forwardOnly: true,
  async begin(tenant) {
    const { name, url } = await giveDomain(tenant.side, {
      graphql: (...request) => postGraphql(tenant.apiUrl, tenant.apiKey, ...request),
    });
    await tenant.mutate('moveIssuer', { domain: name });
    const passkey = await enrolPasskey(browserFor(tenant), url, await createUser(tenant));
    assert.ok(await accepts(tenant, url, passkey, 5));
    return { url, saved: passkey.save() };
  },
  async finish(tenant, { url, saved }) {
    const passkey = SoftwarePasskey.restore(saved);
    assert.ok(!(await accepts(tenant, url, passkey, 5)));
    assert.ok(await accepts(tenant, url, passkey, 6));
  },
});
