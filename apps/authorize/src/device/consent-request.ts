import type { DeviceRequest, Draft, Spend } from '@grantlog/events';
import { Refusal } from '@grantlog/grants';
import { grantAskedBy, nothingLeft, underSettings } from '@grantlog/grants/token';
import type { AdmissionRefusal } from '@grantlog/grants/token';
import { usesOf } from '@grantlog/issuer';
import { findClient } from '@grantlog/issuer/clients';
import { DEVICE_CODE } from '@grantlog/tenancy';
import { facts } from '@grantlog/token-state';
import { actorOf, type SignedInUser } from '../browser/sessions.ts';
import type { Answer, Visit } from '../browser/visit.ts';
import { answerOnce } from '../flow/answer-once.ts';
import { flowError, type Flow } from '../flow/flow.ts';
import { grantUnderConsent, type ConsentRequest } from '../flow/consent-request.ts';
import type { ConsentDetails } from '../views/consent-page.ts';
import { noAccessNotice } from '../views/no-access-page.ts';
import { noticePage } from '../views/notices.ts';
import { deviceWith } from './user-code.ts';

type Outcome = 'allowed' | 'denied';

interface Pending extends ConsentDetails {
  request: DeviceRequest;
  flow: Flow;
}

async function draftOf(
  { issuer }: Visit,
  pending: Pending,
  signedIn: SignedInUser,
  outcome: Outcome,
  spend: Spend,
): Promise<Draft> {
  const { hash, expiresAt, clientId, scope } = pending.request;
  const device = { hash, expiresAt };
  if (outcome === 'denied') {
    const data = { clientId, userId: signedIn.user.id, scope, device, spend };
    return { type: 'grantlog.grant.denied.v1', data };
  }
  const grant = await grantUnderConsent(issuer, pending, signedIn, { redeemBy: expiresAt });
  return { type: 'grantlog.grant.authorized.v1', data: { grant, device, spend } };
}

async function answer(
  visit: Visit,
  pending: Pending,
  signedIn: SignedInUser,
  outcome: Outcome,
): Promise<Answer> {
  const { issuer, words } = visit;
  const oneTimeKey = { hash: pending.request.userCodeHash, expiresAt: pending.request.expiresAt };
  const stands = await answerOnce(issuer, oneTimeKey, actorOf(signedIn.session), {
    first: async (spend) => ({
      draft: await draftOf(visit, pending, signedIn, outcome, spend),
      result: true,
    }),
    async again({ eventId }) {
      const grant = (await issuer.read(facts.deviceAnswer(eventId)))?.grant;
      return grant?.userId === (outcome === 'allowed' ? signedIn.user.id : undefined);
    },
  });
  if (!stands) throw flowError(visit, pending.flow, 'answered');
  return noticePage(words.device[outcome]);
}

/** A link can bring a user here, so only a form that they sent denies the device for them. */
async function turnAway(
  visit: Visit,
  pending: Pending,
  signedIn: SignedInUser,
  reason: AdmissionRefusal,
): Promise<Answer | undefined> {
  if (reason === 'not_in_allowed_group' || visit.method !== 'POST') return undefined;
  await answer(visit, pending, signedIn, 'denied');
  return noAccessNotice(visit, pending.client, signedIn.user);
}

/** A device's user is always asked, since the code may be an attacker's (RFC 8628 §5.4). */
export async function deviceConsentRequest(
  visit: Visit,
  flow: Flow,
  { userCode, deviceHash }: { userCode: string; deviceHash: string },
): Promise<ConsentRequest> {
  const { issuer } = visit;
  const request = await deviceWith(issuer, userCode);
  if (request?.hash !== deviceHash) throw flowError(visit, flow, 'expired');
  const client = await findClient(issuer, request.clientId);
  if (!client?.grantTypes.includes(DEVICE_CODE)) {
    throw new Refusal('invalid_client', 'The client can no longer connect devices');
  }
  const left = underSettings(issuer.tenant, client, grantAskedBy(request));
  if (!left) throw nothingLeft();
  const access = { ...left, droppedScope: request.droppedScope };
  const details = { client, access, destination: { userCode } };
  const pending = { ...details, request, flow };
  return {
    ...details,
    demand: { secondFactor: client.requireSecondFactor },
    answerInsteadOf: async () => undefined,
    answerUnasked: async (candidate) =>
      candidate.reason && turnAway(visit, pending, candidate, candidate.reason),
    turnAway: (signedIn, reason) => turnAway(visit, pending, signedIn, reason),
    isFinished: async () => (await usesOf(issuer, request.userCodeHash)).length > 0,
    allow: (signedIn, given) => answer(visit, { ...pending, access: given }, signedIn, 'allowed'),
    deny: (signedIn) => answer(visit, pending, signedIn, 'denied'),
  };
}
