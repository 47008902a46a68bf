import type { NewProof, User } from '@grantlog/accounts';
import type { OwnedPasskey, PasskeyVerdict } from '@grantlog/directory';
import { Throttled } from '@grantlog/grants';
import { countPasskeyFailures } from '@grantlog/issuer';
import type { Visit } from '../browser/visit.ts';
import { throttledFormError, type FormError } from '../views/parts.ts';
import { openChallenge, type Ceremony } from './challenge.ts';
import { CREDENTIAL, passkeyError } from './control.ts';
import type { RelyingParty } from './relying-party.ts';
import { parseAssertion, type Assertion } from './response.ts';

interface Accepted {
  user: User;
  proof: NewProof;
}

type Reason =
  | Exclude<PasskeyVerdict, 'accepted'>
  | 'malformed'
  | 'wrong_challenge'
  | 'expired_challenge'
  | 'wrong_user'
  | 'invalid_response'
  | 'not_verified'
  | 'disabled';

interface Attempt {
  party: RelyingParty;
  /** With a user, only that user's passkeys will do. */
  ceremony: Ceremony;
  clientId: string | undefined;
}

/** WebAuthn §7.2, step 6. */
function isOwner({ user }: Ceremony, { response }: Assertion, passkey: OwnedPasskey): boolean {
  if (user && user.id !== passkey.userId) return false;
  if (response.userHandle === undefined) return user !== undefined;
  return response.userHandle === passkey.userHandle;
}

async function judge(
  visit: Visit,
  { party, ceremony }: Attempt,
  assertion: Assertion,
  passkey: OwnedPasskey | undefined,
): Promise<Accepted | Reason> {
  const { tenant, platform } = visit.issuer;
  const challenge = openChallenge(visit, ceremony, assertion.challenge);
  if (!challenge) return 'wrong_challenge';
  if (challenge === 'expired') return 'expired_challenge';
  if (passkey?.rpId !== party.id) return 'unknown_passkey';
  if (!isOwner(ceremony, assertion, passkey)) return 'wrong_user';
  const { verifyAssertion } = await import('./verification.ts');
  const flags = await verifyAssertion(party, assertion, passkey.publicKey);
  if (!flags) return 'invalid_response';
  const { userVerified, ...state } = flags;
  if (!ceremony.user && !userVerified) return 'not_verified';

  // Loaded first, so that a reset of the factors either finds the passkey gone or revokes this epoch.
  const user = await platform.directory.loadUser(tenant.id, passkey.userId);
  const use = { id: passkey.id, challenge, ...state };
  const verdict = await platform.directory.factors.usePasskey(tenant.id, use);
  if (verdict !== 'accepted') return verdict;
  if (!user || user.disabled) return 'disabled';
  return { user, proof: { method: 'passkey', userVerified, synced: state.backupEligible } };
}

function messageFor({ words }: Visit, reason: Reason): string {
  const { problems } = words.passkeys;
  if (reason.endsWith('_challenge')) return problems.expired;
  if (reason === 'unknown_passkey' || reason === 'wrong_user') return problems.unknown;
  if (reason === 'not_verified') return problems.notVerified;
  return reason === 'malformed' ? problems.malformed : problems.refused;
}

/** Checks the passkey in a form, under the throttle, and uses its challenge up. */
export async function checkPasskey(visit: Visit, attempt: Attempt): Promise<Accepted | FormError> {
  const { issuer, words, parameters } = visit;
  const sent = parameters.get(CREDENTIAL);
  // The script sends none when it wants a new challenge.
  if (sent === undefined) return passkeyError(words.passkeys.problems.expired);
  const assertion = parseAssertion(sent);
  const credentialId = assertion?.id ?? '';
  const report = (reason: Reason | 'throttled', owner?: string): void => {
    const userId = attempt.ceremony.user?.id ?? owner;
    const data = { userId, clientId: attempt.clientId, kind: 'passkey', reason };
    issuer.report({ type: 'grantlog.factor.failed.v1', data }, { type: 'anonymous' });
  };

  try {
    await countPasskeyFailures(issuer, credentialId, 0);
    const { factors } = issuer.platform.directory;
    const passkey = assertion && (await factors.findPasskey(issuer.tenant.id, credentialId));
    const outcome = assertion ? await judge(visit, attempt, assertion, passkey) : 'malformed';
    if (typeof outcome !== 'string') return outcome;
    await countPasskeyFailures(issuer, credentialId, 1);
    report(outcome, passkey?.userId);
    return passkeyError(messageFor(visit, outcome));
  } catch (error) {
    if (!(error instanceof Throttled)) throw error;
    report('throttled');
    return { ...throttledFormError(words, error.retryAfterSeconds), field: CREDENTIAL };
  }
}
