import type { Code, Grant } from '@grantlog/events';
import { Refusal } from '@grantlog/grants';
import { errorFields, type AuthorizationRequest } from '@grantlog/grants/authorization';
import { userRefusal, type AdmissionRefusal } from '@grantlog/grants/token';
import { usesOf, whyGrantInactive, type Issuer } from '@grantlog/issuer';
import { derive, digest, SECRET_PREFIXES } from '@grantlog/keys';
import { tokenPolicy } from '@grantlog/tenancy';
import { facts, type Use } from '@grantlog/token-state';
import { actorOf, type SignedInUser } from '../browser/sessions.ts';
import type { Answer, Visit } from '../browser/visit.ts';
import { answerOnce, type OneTimeKey } from '../flow/answer-once.ts';
import { flowError, FLOW_SECONDS, type AuthorizationPurpose, type Flow } from '../flow/flow.ts';
import { grantUnderConsent, type Unasked } from '../flow/consent-request.ts';
import type { ConsentDetails } from '../views/consent-page.ts';
import { frontChannelTokens } from './implicit.ts';
import { reply } from './reply.ts';

// No longer than the record of a code is kept, whose absence is what shows a denial.
const REPEATED_DENIAL_MS = 600_000;

/** A checked request that waits for its user's answer. */
export interface Pending extends ConsentDetails {
  request: AuthorizationRequest;
  flow: Flow;
  oneTimeKey: OneTimeKey;
}

interface Issue {
  code: string;
  grant: Grant;
}

/** All flows from one request_uri share its key, so only one is answered (RFC 9126 §7.3). */
export function oneTimeKeyOf(flow: Flow, { pushed }: AuthorizationPurpose): OneTimeKey {
  return pushed
    ? { hash: pushed.hash, expiresAt: pushed.expiresAt + FLOW_SECONDS }
    : { hash: digest(flow.id), expiresAt: flow.expiresAt };
}

/** Derived, so that a second click finds it again. An attempt that got a 503 had another. */
function codeOf({ tenant }: Issuer, flow: Flow, use: Pick<Use, 'firstSpentAtMs'>): string {
  return SECRET_PREFIXES.code + derive(tenant.secret, 'code', `${flow.id} ${use.firstSpentAtMs}`);
}

/** What the first click issued, for as long as the client could still redeem it. */
async function unredeemed(issuer: Issuer, flow: Flow, use: Use): Promise<Issue | undefined> {
  const code = codeOf(issuer, flow, use);
  const record = await issuer.read(facts.code(digest(code)));
  if (!record || record.code.expiresAt <= issuer.now) return undefined;
  if ((await usesOf(issuer, record.code.hash)).length > 0) return undefined;
  return (await whyGrantInactive(issuer, record.grant)) ? undefined : { code, grant: record.grant };
}

export async function isFinished(issuer: Issuer, { flow, oneTimeKey }: Pending): Promise<boolean> {
  const [use] = await usesOf(issuer, oneTimeKey.hash);
  return use !== undefined && !(await unredeemed(issuer, flow, use));
}

function codeRecord({ client, request }: Pending, code: string, expiresAt: number): Code {
  const { challenge, nonce, thumbprint, returnTo } = request;
  const { redirectUri, redirectUriSent } = returnTo;
  const hash = digest(code);
  const fapi2 = client.profile === 'fapi2' || undefined;
  return { hash, expiresAt, redirectUri, redirectUriSent, challenge, nonce, thumbprint, fapi2 };
}

/** RFC 6749 §4.1.2. An implicit grant has a code as well, for its second click, but keeps it. */
export async function allow(
  visit: Visit,
  pending: Pending,
  signedIn: SignedInUser,
  unasked?: Unasked,
): Promise<Answer> {
  const { issuer } = visit;
  const { client, request, flow, oneTimeKey } = pending;
  const issue = await answerOnce<Issue | undefined>(issuer, oneTimeKey, actorOf(signedIn.session), {
    async first(spend) {
      const redeemBy = issuer.now + tokenPolicy(issuer.tenant, client).codeSeconds;
      const options = { redeemBy, implicit: !request.responseType.code, unasked };
      const grant = await grantUnderConsent(issuer, pending, signedIn, options);
      const code = codeOf(issuer, flow, spend);
      const data = { grant, code: codeRecord(pending, code, redeemBy), spend };
      return { draft: { type: 'grantlog.grant.authorized.v1', data }, result: { code, grant } };
    },
    again: (use) => unredeemed(issuer, flow, use),
  });
  if (issue?.grant.userId !== signedIn.user.id) throw flowError(visit, flow, 'answered');

  const code = request.responseType.code ? issue.code : undefined;
  const tokens = await frontChannelTokens(issuer, pending, signedIn, issue.grant, code);
  return reply(visit, request.returnTo, { code, ...tokens });
}

/** RFC 6749 §4.1.2.1. */
export async function deny(
  visit: Visit,
  pending: Pending,
  { session }: SignedInUser,
  reason: AdmissionRefusal | undefined,
): Promise<Answer> {
  const { issuer } = visit;
  const { client, request, flow, oneTimeKey } = pending;
  const denied = await answerOnce(issuer, oneTimeKey, actorOf(session), {
    async first(spend) {
      const data = { clientId: client.id, userId: session.userId, scope: request.scope, spend };
      return { draft: { type: 'grantlog.grant.denied.v1', data }, result: true };
    },
    async again(use) {
      const allowed = await issuer.read(facts.code(digest(codeOf(issuer, flow, use))));
      return !allowed && issuer.nowMs - use.firstSpentAtMs < REPEATED_DENIAL_MS;
    },
  });
  if (!denied) throw flowError(visit, flow, 'answered');
  const refusal = reason
    ? userRefusal('access_denied', reason)
    : new Refusal('access_denied', 'The user denied the request');
  return reply(visit, request.returnTo, errorFields(refusal));
}
