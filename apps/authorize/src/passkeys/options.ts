import { loginOf, type User } from '@grantlog/accounts';
import type { PasskeyRecord } from '@grantlog/directory';
import { derive } from '@grantlog/keys';
import type { Visit } from '../browser/visit.ts';
import { newChallenge, type Ceremony } from './challenge.ts';
import { ALGORITHMS, type RelyingParty } from './relying-party.ts';

const PROMPT_MS = 300_000;

/** A call of `navigator.credentials`, with its options in their JSON form (WebAuthn §5.1.8). */
export interface Prompt {
  call: 'get' | 'create';
  options: object;
}

export async function passkeysOf({ issuer }: Visit, user: User): Promise<PasskeyRecord[]> {
  const factors = await issuer.platform.directory.factors.list(issuer.tenant.id, user.id);
  return factors.filter((factor) => factor.kind === 'passkey');
}

function descriptorsOf(passkeys: readonly PasskeyRecord[], party: RelyingParty): object[] {
  return passkeys
    .filter(({ rpId }) => rpId === party.id)
    .map(({ credentialId, transports }) => ({ type: 'public-key', id: credentialId, transports }));
}

/** With no list of passkeys, the browser offers any, and that one must verify its user. */
export function promptToUse(
  visit: Visit,
  party: RelyingParty,
  ceremony: Ceremony,
  allowed?: readonly PasskeyRecord[],
): Prompt {
  const options = {
    challenge: newChallenge(visit, ceremony),
    rpId: party.id,
    timeout: PROMPT_MS,
    userVerification: allowed ? 'discouraged' : 'required',
    allowCredentials: descriptorsOf(allowed ?? [], party),
  };
  return { call: 'get', options };
}

export async function promptToCreate(
  visit: Visit,
  party: RelyingParty,
  ceremony: Ceremony & { user: User },
): Promise<Prompt> {
  const { tenant, platform } = visit.issuer;
  const { factors } = platform.directory;
  const { user } = ceremony;
  const { stamp } = await factors.summary(tenant.id, user.id);
  // The same at every try, so that a device replaces a passkey that never reached us.
  const userHandle =
    (await factors.findUserHandle(tenant.id, user.id)) ??
    derive(tenant.secret, 'passkey user handle', user.id);
  const login = loginOf(user);
  // With no password to go before it, a passkey is of use only if it signs in by itself.
  const need = user.hasPassword ? 'preferred' : 'required';
  const options = {
    challenge: newChallenge(visit, ceremony, { stamp, userHandle }),
    rp: { id: party.id, name: tenant.name },
    // Tenants on one host share a relying party, so a browser lists their passkeys together.
    user: { id: userHandle, name: login, displayName: `${user.name ?? login} · ${tenant.name}` },
    pubKeyCredParams: ALGORITHMS.map((alg) => ({ type: 'public-key', alg })),
    timeout: PROMPT_MS,
    attestation: 'none',
    authenticatorSelection: {
      residentKey: need,
      requireResidentKey: need === 'required',
      userVerification: need,
    },
    excludeCredentials: descriptorsOf(await passkeysOf(visit, user), party),
  };
  return { call: 'create', options };
}
