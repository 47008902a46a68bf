import { digest, sameSecret, SECRET_PREFIXES } from '@grantlog/keys';
import type { Platform } from '@grantlog/service';
import type { Principal } from '../graphql/context.ts';

/** Whose key this is: the operator's, a tenant's or nobody's. */
export async function identifyKey(
  { directory, settings: { operatorKey } }: Platform,
  key: string,
): Promise<Principal> {
  if (operatorKey && sameSecret(digest(key), digest(operatorKey))) return { role: 'operator' };
  const found =
    key.startsWith(SECRET_PREFIXES.apiKey) && (await directory.apiKeys.authenticate(key));
  if (!found) return { role: 'rejected', reason: 'The key is unknown, revoked or expired' };
  const { id, ...holder } = found;
  return { ...holder, keyId: id };
}
