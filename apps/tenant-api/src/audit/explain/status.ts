import { Refusal } from '@grantlog/grants';
import { answerTo, grantAskedBy } from '@grantlog/grants/token';
import {
  standingOf,
  standingOfToken,
  usesOf,
  whyHoldingInactive,
  type Issuer,
} from '@grantlog/issuer';
import { DEVICE_CODE } from '@grantlog/tenancy';
import { facts } from '@grantlog/token-state';
import { unavailable } from '../../graphql/errors.ts';
import type { Reason } from './cause.ts';
import type { Credential } from './credential.ts';

export interface Status {
  reason: Reason | undefined;
  /** What it is good for if it is active, and otherwise what it was issued with. */
  scope: readonly string[];
}

/** A device code takes on the grant that its user gave. */
export async function withAnswer(issuer: Issuer, credential: Credential): Promise<Credential> {
  if (!credential.device) return credential;
  const answer = await answerTo(
    {
      usesOf: (hash) => usesOf(issuer, hash),
      deviceAnswer: (eventId) => issuer.read(facts.deviceAnswer(eventId)),
    },
    credential.device,
  );
  if (answer === undefined) return credential;
  if (answer === 'denied') return { ...credential, denied: true };
  const { id: grantId, userId, scope } = answer;
  return { ...credential, grant: answer, grantId, userId, scope };
}

/** By token state and the code of the OAuth endpoints, so that it agrees with them. */
export async function statusOf(issuer: Issuer, credential: Credential): Promise<Status> {
  const { kind, accessToken, device, denied, scope } = credential;
  if (accessToken) {
    const { token, reason } = await standingOfToken(issuer, accessToken);
    return { reason, scope: token?.scope ?? scope };
  }
  const revoked = device && (await whyHoldingInactive(issuer, device));
  if (revoked) return { reason: revoked, scope };
  if (denied) return { reason: 'denied', scope };
  const grant = credential.grant ?? (device && grantAskedBy(device));
  if (!grant || kind === 'access_token') throw new Error(`The ${kind} has no record`);

  const grantType = kind === 'device_code' ? DEVICE_CODE : kind;
  try {
    const { reason, access } = await standingOf(issuer, { ...credential, grantType, grant });
    return { reason, scope: access?.scope ?? scope };
  } catch (error) {
    // Only a client's metadata document is refused here. An outage of its host is no verdict.
    if (!(error instanceof Refusal)) throw error;
    if (error.code === 'invalid_client') return { reason: 'client_document_invalid', scope };
    throw unavailable(error.message);
  }
}
