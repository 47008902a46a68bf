import { Refusal } from '@grantlog/grants';
import {
  describeAccessToken,
  describeRefreshToken,
  describeUserToken,
} from '@grantlog/grants/token';
import { maySee, namesUser } from '@grantlog/grants/token';
import { standingOf, standingOfToken, type Issuer } from '@grantlog/issuer';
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
  if (!access) return INACTIVE;
  const url = issuer.urlAt(record.grant.domain?.name);
  return (await describeRefreshToken(url, issuer.users, record, access)) ?? INACTIVE;
}

async function aboutAccessToken(issuer: Issuer, client: Client, hash: string): Promise<object> {
  const record = await issuer.read(facts.accessToken(hash));
  if (!record || !maySee(client, record)) return INACTIVE;
  const { token } = await standingOfToken(issuer, record);
  if (!token) return INACTIVE;
  // The token's own issuer, whichever of the tenant's URLs is asked.
  const url = token.domain === issuer.domain ? issuer.url : issuer.urlAt(token.domain?.name);
  if (!namesUser(token)) return describeAccessToken(url, token);
  const owner = await issuer.client(token.clientId);
  return (await describeUserToken(url, owner, issuer.users, token)) ?? INACTIVE;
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
    const about = isRefreshToken(parameters.require('token'))
      ? aboutRefreshToken
      : aboutAccessToken;
    return about(issuer, client, hash);
  },
};
