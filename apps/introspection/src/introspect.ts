import { Refusal } from '@grantlog/grants';
import { describeAccessToken, describeRefreshToken, maySee } from '@grantlog/grants/token';
import { activeAccessToken, standingOf, type Issuer } from '@grantlog/issuer';
import { authenticateClient } from '@grantlog/issuer/clients';
import type { Endpoint } from '@grantlog/issuer/http';
import type { Client } from '@grantlog/tenancy';
import { facts } from '@grantlog/token-state';
import { isRefreshToken, namedTokenFacts } from './named-token.ts';

const INACTIVE = { active: false };

/** Only its own client may ask about a refresh token, a resource server never. */
async function aboutRefreshToken(issuer: Issuer, client: Client, hash: string): Promise<object> {
  const record = await issuer.read(facts.refreshToken(hash));
  if (record?.grant.clientId !== client.id) return INACTIVE;
  const { access } = await standingOf(issuer, {
    ...record.refreshToken,
    grantType: 'refresh_token',
    clientId: client.id,
    grant: record.grant,
  });
  return access ? describeRefreshToken(issuer.url, record, access) : INACTIVE;
}

/** RFC 7662. */
export const introspect: Endpoint = {
  paths: ['/t/:slug/introspect'],
  methods: ['POST'],
  protection: 'client',
  expects: namedTokenFacts,
  async answer(call) {
    const { issuer, parameters } = call;
    const client = await authenticateClient(call, '/introspect');
    // §2.1: anyone can name a public client, and could then scan for tokens.
    if (client.type === 'public') {
      throw new Refusal('invalid_client', 'Only a confidential client may introspect');
    }
    const hash = parameters.hashOf('token');
    if (isRefreshToken(parameters.require('token'))) return aboutRefreshToken(issuer, client, hash);
    const token = await activeAccessToken(issuer, hash);
    return token && maySee(client, token) ? describeAccessToken(issuer.url, token) : INACTIVE;
  },
};
