import { InputError } from '@grantlog/input';
import type { SigningAlgorithm, TokenPolicy } from '../tenants/tenant.ts';
import type { ClientSettings } from './client.ts';
import { signatureAlgorithmsOf } from './jwks.ts';

// Sections are those of the FAPI 2.0 Security Profile.

/** §5.4.1. Ed25519 is the name that RFC 9864 gives to EdDSA with that curve. */
const ALGORITHMS: readonly unknown[] = ['PS256', 'ES256', 'EdDSA', 'Ed25519'];
/** Signs in place of an algorithm of the tenant's that the profile bars. */
const SUBSTITUTE = 'ES256';
/** §5.3.2.1. */
const MAX_CODE_SECONDS = 60;

export const FAPI2_ALGORITHM_NAMES = 'PS256, ES256 or EdDSA';

export function isFapi2Algorithm(algorithm: unknown): boolean {
  return ALGORITHMS.includes(algorithm);
}

/** Refuses a setting that says the opposite of the profile. One left at its default gives way. */
export function checkFapi2(client: ClientSettings): void {
  const { grantTypes, jwks, tokens } = client;
  function need(condition: boolean, field: string, problem: string): void {
    if (!condition) throw new InputError(field, `${problem} under the FAPI2 profile`);
  }
  need(client.type === 'confidential', 'type', 'must be confidential');
  need(Boolean(jwks ?? client.jwksUri), 'jwks', 'or jwksUri is required, for private_key_jwt,');
  const usable = !jwks || signatureAlgorithmsOf(jwks).some(isFapi2Algorithm);
  need(usable, 'jwks', `must have a key for ${FAPI2_ALGORITHM_NAMES}`);
  for (const grant of ['implicit', 'password'] as const) {
    need(!grantTypes.includes(grant), 'grantTypes', `cannot have ${grant}`);
  }
  for (const field of ['allowPlainPkce', 'allowHttpRedirects'] as const) {
    need(!client[field], field, 'cannot be on');
  }
  for (const field of ['accessTokenAlgorithm', 'idTokenAlgorithm'] as const) {
    const allowed = isFapi2Algorithm(tokens[field] ?? SUBSTITUTE);
    need(allowed, `tokens.${field}`, `must be ${FAPI2_ALGORITHM_NAMES}`);
  }
  const brief = (tokens.codeSeconds ?? 0) <= MAX_CODE_SECONDS;
  need(brief, 'tokens.codeSeconds', `must be at most ${MAX_CODE_SECONDS}`);
}

/** The settings that the endpoints go by (§5.3.2). The stored ones stay as the tenant wrote them. */
export function underProfile(client: ClientSettings): ClientSettings {
  if (client.profile !== 'fapi2') return client;
  return { ...client, requirePkce: true, requirePushedRequests: true, requireDpop: true };
}

/** Holds what a client inherits from its tenant to the profile. */
export function fapi2Policy(policy: TokenPolicy): TokenPolicy {
  const allowed = (algorithm: SigningAlgorithm): SigningAlgorithm =>
    isFapi2Algorithm(algorithm) ? algorithm : SUBSTITUTE;
  return {
    ...policy,
    accessTokenAlgorithm: allowed(policy.accessTokenAlgorithm),
    idTokenAlgorithm: allowed(policy.idTokenAlgorithm),
    codeSeconds: Math.min(policy.codeSeconds, MAX_CODE_SECONDS),
  };
}

/** Names the algorithms that a client needs keys for, whatever its tenant's are or become. */
export function signingPoliciesOf({ profile, tokens }: ClientSettings): Partial<TokenPolicy>[] {
  return profile === 'fapi2' ? [tokens, { idTokenAlgorithm: SUBSTITUTE }] : [tokens];
}
