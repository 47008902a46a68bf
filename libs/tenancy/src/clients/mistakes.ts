import { changedFields, InputError } from '@grantlog/input';
import { allowedAudienceMistake, audienceMistake, claimNameMistake } from '../mistakes.ts';
import { clientIdMistake, matchedUriMistake, refuseMistakes } from '../mistakes.ts';
import { placeholder, refuseNew, scopeMistake, urlMistake, type FieldCheck } from '../mistakes.ts';
import type { ClientSettings } from './client.ts';
import { mistypedMemberOf, signatureAlgorithmsOf } from './jwks.ts';

const CHECKS: FieldCheck<ClientSettings>[] = [
  ['redirectUris', matchedUriMistake, (client) => client.redirectUris],
  ['postLogoutRedirectUris', matchedUriMistake, (client) => client.postLogoutRedirectUris],
  ['backchannelLogoutUri', matchedUriMistake, (client) => client.backchannelLogoutUri],
  ['allowedOrigins', matchedUriMistake, (client) => client.allowedOrigins],
  ['jwksUri', urlMistake, (client) => client.jwksUri],
  ['servedResource', matchedUriMistake, (client) => client.servedResource],
  ['scopes', scopeMistake, (client) => client.scopes],
  ['tokens.audience', audienceMistake, (client) => client.tokens.audience],
  ['exchange.subjectClientIds', clientIdMistake, (client) => client.exchange.subjectClientIds],
  ['exchange.audiences', allowedAudienceMistake, (client) => client.exchange.audiences],
  ['accessTokenClaims', claimNameMistake, (client) => client.accessTokenClaims],
];

/** Refuses what can never work, unless the client has it already. */
export function refuseClientMistakes(
  before: ClientSettings | undefined,
  after: ClientSettings,
): void {
  refuseMistakes(CHECKS, before, after);
  const { jwks } = after;
  if (!jwks || changedFields({ jwks: before?.jwks }, { jwks }).length === 0) return;
  const mistyped = mistypedMemberOf(jwks);
  if (mistyped) throw new InputError(`jwks.keys.${mistyped}`, 'has the wrong JSON type');
  if (signatureAlgorithmsOf(jwks).length > 0) return;
  throw new InputError('jwks', 'has no key that can verify a signature: see its use, alg and crv');
}

export function refuseNewClientMistakes(id: string, settings: ClientSettings): void {
  refuseNew('id', placeholder, undefined, id);
  refuseClientMistakes(undefined, settings);
}
