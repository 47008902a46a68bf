import { MAX_PASSKEYS, type NewProof, type User } from '@grantlog/accounts';
import type { AddedFactor } from '@grantlog/directory';
import type { Visit } from '../browser/visit.ts';
import { allowanceOf, authorOf } from '../factors/author.ts';
import type { FormError } from '../views/parts.ts';
import { openChallenge, type Ceremony } from './challenge.ts';
import { CREDENTIAL, passkeyError } from './control.ts';
import { defaultName } from './default-name.ts';
import { passkeysOf } from './options.ts';
import type { RelyingParty } from './relying-party.ts';
import { parseAttestation } from './response.ts';

/** Gives the user the new passkey in a form, or says why not. */
export async function registerPasskey(
  visit: Visit,
  party: RelyingParty,
  ceremony: Ceremony & { user: User },
  chosenName?: string,
): Promise<(AddedFactor & { proof: NewProof }) | FormError> {
  const { issuer, words, parameters } = visit;
  const { problems } = words.passkeys;
  const { factors } = issuer.platform.directory;
  const { user } = ceremony;
  const sent = parameters.get(CREDENTIAL);
  if (sent === undefined) return passkeyError(problems.expired);
  const attestation = parseAttestation(sent);
  if (!attestation) return passkeyError(problems.malformed);
  const challenge = openChallenge(visit, ceremony, attestation.challenge);
  if (challenge === 'expired' || !challenge?.owner) return passkeyError(problems.expired);
  const { verifyAttestation } = await import('./verification.ts');
  const created = await verifyAttestation(party, attestation);
  if (!created) return passkeyError(problems.malformed);
  const { aaguid, userVerified, ...passkey } = created;
  if (!user.hasPassword && !userVerified) return passkeyError(problems.mustVerify);

  const { stamp, userHandle } = challenge.owner;
  const kept = await factors.userHandle(issuer.tenant.id, user.id, userHandle);
  if (kept !== userHandle) return passkeyError(words.factors.outdated);
  const taken = (await passkeysOf(visit, user)).map(({ name }) => name);
  const origin = { aaguid, transports: passkey.transports, userAgent: issuer.caller.userAgent };
  const added = await factors.addPasskey(
    issuer.tenant.id,
    allowanceOf(user, stamp),
    { ...passkey, name: chosenName ?? defaultName(words, origin, taken), challenge },
    authorOf(visit, user),
  );
  if ('refused' in added) {
    const messages = {
      outdated: words.factors.outdated,
      used_challenge: problems.expired,
      duplicate: problems.duplicate,
      too_many: problems.tooMany(MAX_PASSKEYS),
    };
    return passkeyError(messages[added.refused]);
  }
  // Nothing signs the flags of a new passkey, so it counts as a first factor only once it is used.
  const proof: NewProof = {
    method: 'passkey',
    userVerified: false,
    synced: passkey.backupEligible,
  };
  return { ...added, proof };
}
