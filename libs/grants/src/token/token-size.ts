import type { Grant } from '@grantlog/events';
import { InputError } from '@grantlog/input';
import { tokenPolicy, type Client, type ClientSettings, type Tenant } from '@grantlog/tenancy';
import { Refusal } from '../refusal.ts';
import { apisOf } from './resources.ts';
import { formatAndLifetime } from './token-terms.ts';

// Proxies commonly take no longer header line, so a user's claims never take a token past this.
export const MAX_TOKEN_LENGTH = 8192;
// What a client itself asks for may, up to the most that the library for APIs reads.
const MAX_READABLE_LENGTH = 16_384;
// Encoded: the header, an RSA signature, and the other claims with the longest issuer and user id.
const REST_OF_TOKEN = 1400;
// The same for the shortest token that there can be.
const LEAST_OF_TOKEN = 250;

const encodedLength = (claims: unknown): number =>
  (Buffer.byteLength(JSON.stringify(claims)) * 4) / 3;

/** Refuses a JWT access token of this many characters, if that is too many. */
export function assertTokenLength(length: number): void {
  if (length <= MAX_READABLE_LENGTH) return;
  const remedy = 'Ask for fewer scopes or resources, or use opaque tokens';
  throw new Refusal('invalid_scope', `The access token would be over 16 KB. ${remedy}`);
}

/** The same before there is a user, so that nobody is asked to allow what cannot be issued. */
export function assertRoomFor(
  tenant: Tenant,
  client: Client,
  { scope, resources }: Pick<Grant, 'scope' | 'resources'>,
): void {
  const policy = tokenPolicy(tenant, client);
  if (formatAndLifetime(policy, apisOf(tenant, resources)).opaque) return;
  const audience = resources.length > 0 ? resources : policy.audience;
  assertTokenLength(REST_OF_TOKEN + encodedLength([client.id, scope.join(' '), audience]));
}

/** A request can ask for fewer scopes, but not for a part of the client's audience. */
export function checkAudienceLength(
  before: ClientSettings | undefined,
  after: ClientSettings,
): void {
  const { audience = [], accessTokenFormat } = after.tokens;
  const length = encodedLength(audience);
  if (accessTokenFormat !== 'jwt' || LEAST_OF_TOKEN + length <= MAX_READABLE_LENGTH) return;
  // A stored client may keep what it has, since it can work with a resource.
  if (length <= encodedLength(before?.tokens.audience ?? [])) return;
  throw new InputError('tokens.audience', 'is too long for a JWT of 16 KB');
}
