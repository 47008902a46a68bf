import type { Draft } from '@grantlog/events';
import { Refusal, type InactiveReason } from '@grantlog/grants';
import { grantRevocation } from '@grantlog/grants/token';
import { whyAccessTokenInactive, whyGrantInactive, type Issuer } from '@grantlog/issuer';
import { authenticateClient } from '@grantlog/issuer/clients';
import type { Endpoint } from '@grantlog/issuer/http';
import { facts } from '@grantlog/token-state';
import { isRefreshToken, namedTokenFacts } from './named-token.ts';

interface Revocable {
  /** What the revocation would name: a token's hash or a grant's id. */
  id: string;
  clientId: string;
  inactiveReason: InactiveReason | undefined;
  draft: Draft;
}

/** Revoking a refresh token revokes its grant, access tokens included (RFC 7009 §2.1). */
async function byRefreshToken(issuer: Issuer, hash: string): Promise<Revocable | undefined> {
  const grant = (await issuer.read(facts.refreshToken(hash)))?.grant;
  if (!grant) return undefined;
  const { id, clientId } = grant;
  const draft = grantRevocation(grant, 'client_request');
  return { id, clientId, draft, inactiveReason: await whyGrantInactive(issuer, grant) };
}

async function byAccessToken(issuer: Issuer, hash: string): Promise<Revocable | undefined> {
  const token = await issuer.read(facts.accessToken(hash));
  if (!token) return undefined;
  const { id: tokenId, clientId, userId, grantId, expiresAt } = token;
  const data = { hash, tokenId, clientId, userId, grantId, expiresAt };
  const draft: Draft = { type: 'grantlog.token.revoked.v1', data };
  return { id: hash, clientId, draft, inactiveReason: await whyAccessTokenInactive(issuer, token) };
}

/**
 * What has just expired here may still be active on a replica whose clock is behind. A token for
 * an API that was defined again would be active once more if that API were deleted too.
 */
async function mayBeActive(issuer: Issuer, { id, inactiveReason }: Revocable): Promise<boolean> {
  const mayPass = inactiveReason === 'expired' || inactiveReason === 'api_redefined';
  return mayPass ? !(await issuer.read(facts.revoked(id))) : !inactiveReason;
}

/** RFC 7009. A token that is unknown or inactive is a success (§2.2). */
export const revoke: Endpoint = {
  paths: ['/t/:slug/revoke'],
  methods: ['POST'],
  protection: 'client',
  expects: namedTokenFacts,
  async answer(call) {
    const { issuer, parameters } = call;
    const client = await authenticateClient(call, '/revoke');
    const value = parameters.require('token');
    const find = isRefreshToken(value) ? byRefreshToken : byAccessToken;
    const found = await find(issuer, parameters.hashOf('token'));

    if (found?.clientId === client.id && (await mayBeActive(issuer, found))) {
      await issuer.record(found.draft, { type: 'client', id: client.id });
    }
    // §2.1 refuses another client's token. That shows it is active, so not everyone is told.
    const isTrusted = client.type === 'confidential' && client.source === 'tenant';
    if (isTrusted && found && !found.inactiveReason && found.clientId !== client.id) {
      throw new Refusal('unauthorized_client', 'The token was issued to another client');
    }
    return undefined;
  },
};
