import assert from 'node:assert/strict';
import { decodeJwt } from 'jose';
import { giveDomain, keepLocalhostOnLoopback } from '../../harness/domains.ts';
import { postForm, postGraphql } from '../../harness/requests.ts';
import { cutTo } from './json.ts';
import { createClient, createUser, refreshing, tokensFor, tokensIn } from './steps.ts';
import { story } from './story.ts';

const QUERY = `{
  tenant { issuer }
  domains { nodes { name recordValue verifiedAt isIssuer lastCheck { seenValues } } }
}`;

export const ownDomain = story({
  name: 'a domain that is the issuer, and a grant from before the move',
  forwardOnly: true,
  async begin(tenant) {
    const app = await createClient(tenant, { grantTypes: ['PASSWORD', 'REFRESH_TOKEN'] });
    const { username, password } = await createUser(tenant);
    const login = { grant_type: 'password', username, password };
    const before = await tokensFor(tenant, app, login);
    const { name, url } = await giveDomain(tenant.side, {
      graphql: (...request) => postGraphql(tenant.apiUrl, tenant.apiKey, ...request),
    });
    await tenant.mutate('moveIssuer', { domain: name });
    const after = await tokensFor(tenant, app, login);
    return { answer: await tenant.query(QUERY), app, name, url, before, after };
  },
  async finish(tenant, { answer, app, name, url, before, after }) {
    assert.deepEqual(cutTo(answer, await tenant.query(QUERY)), answer);
    keepLocalhostOnLoopback();
    const endpoint = `http://${name}:${new URL(tenant.urlOf('/token')).port}/token`;
    for (const [tokens, issuer] of [
      [before, tenant.issuer],
      [after, url],
    ] as const) {
      const { access_token } = tokensIn(await postForm(endpoint, refreshing(tokens), app));
      assert.equal(decodeJwt(access_token).iss, issuer);
    }
  },
});
