import { createCipher, DecryptionError } from '@grantlog/keys';
import type { z } from 'zod';

/** What a browser was given to hold, unless it was altered or is of another place or secret. */
export function decryptJson<Value>(
  secret: Uint8Array,
  context: string,
  encrypted: string | undefined,
  schema: z.ZodType<Value>,
): Value | undefined {
  if (!encrypted) return undefined;
  try {
    const json = createCipher(secret).decrypt(context, encrypted);
    return schema.safeParse(JSON.parse(json.toString())).data;
  } catch (error) {
    if (error instanceof DecryptionError) return undefined;
    throw error;
  }
}
