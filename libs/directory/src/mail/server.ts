import { MAIL_PASSWORD } from '@grantlog/database';
import type { Cipher } from '@grantlog/keys';

export function decryptPassword(
  cipher: Cipher,
  tenantId: string,
  encrypted: string | null,
): string | undefined {
  if (encrypted === null) return undefined;
  return cipher.decrypt(MAIL_PASSWORD.context(tenantId, tenantId), encrypted).toString();
}
