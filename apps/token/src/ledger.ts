import { consentTo } from '@grantlog/grants';
import type { Ledger } from '@grantlog/grants/token';
import {
  activeAccessToken,
  checkPassword,
  spendOnce,
  usesOf,
  whyGrantInactive,
  whyHoldingInactive,
} from '@grantlog/issuer';
import type { Issuer } from '@grantlog/issuer';
import type { Client } from '@grantlog/tenancy';
import { facts } from '@grantlog/token-state';

/** The tenant's stores, as the grants see them on behalf of one client. */
export function ledgerOf(issuer: Issuer, client: Client): Ledger {
  const clientId = client.id;
  const { state, directory } = issuer.platform;
  const tenantId = issuer.tenant.id;
  const actor = { type: 'client', id: clientId } as const;
  return {
    code: (hash) => issuer.read(facts.code(hash)),
    refreshToken: (hash) => issuer.read(facts.refreshToken(hash)),
    activeAccessToken: (hash) => activeAccessToken(issuer, hash),
    device: (hash) => issuer.read(facts.device(hash)),
    deviceAnswer: (eventId) => issuer.read(facts.deviceAnswer(eventId)),
    pollIsDue: (hash, ms) => state.once(tenantId, `dp:${hash}`, ms),
    usesOf: (hash) => usesOf(issuer, hash),
    whyGrantInactive: (grant) => whyGrantInactive(issuer, grant),
    whyHoldingInactive: (holding) => whyHoldingInactive(issuer, holding),
    consentEpoch: async (userId) => (await issuer.read(facts.consentEpoch(userId, clientId))) ?? 0,
    latestTenant: () => issuer.latestTenant(),
    user: (id) => issuer.users.user(id),
    userIfAvailable: (id) => issuer.users.userIfAvailable(id),
    checkPassword: (login, password) => checkPassword(issuer, { login, password, clientId }),
    factorsOf: (userId) => directory.factors.summary(tenantId, userId),
    reportFailedSignIn(userId, reason) {
      const data = { userId, clientId, reason };
      issuer.report({ type: 'grantlog.signin.failed.v1', data }, { type: 'anonymous' });
    },
    rememberConsent(userId, access) {
      const consent = consentTo(issuer.tenant, client, access, 'allowed');
      const origin = issuer.origin({ type: 'user', id: userId });
      return directory.giveConsent(tenantId, userId, consent, origin);
    },
    record: ({ draft, result }) => issuer.record(draft, actor).then(() => result),
    spend: (hash, decide) => spendOnce(issuer, hash, actor, decide),
  };
}
