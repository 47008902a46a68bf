import type { Row } from '@grantlog/database';
import { InputError } from '@grantlog/input';
import { digest, randomSecret } from '@grantlog/keys';
import type { Change } from '../tenants/change.ts';
import { encryptSigningSecret, writeClientRow, type Written } from './writes.ts';

/** Any secret before the one that is replaced stops working at once. */
export async function rotateSecret(
  change: Change,
  before: Row.Client,
  overlapSeconds: number,
): Promise<Written> {
  if (!before.secretHash) throw new InputError('id', 'names a client that uses no secret');
  const clientSecret = randomSecret('clientSecret');
  // Expiry is kept in whole seconds, and the overlap is never shorter than was asked.
  const end = new Date((Math.ceil(change.now.getTime() / 1000) + overlapSeconds) * 1000);
  const row = await writeClientRow(change, before, {
    secretHash: digest(clientSecret),
    previousSecretHash: overlapSeconds > 0 ? before.secretHash : null,
    previousSecretExpiresAt: overlapSeconds > 0 ? end : null,
  });
  const data = { clientId: row.id, overlapSeconds, configVersion: change.configVersion };
  change.emit({ type: 'grantlog.client.rotated.v1', data });
  return { row, secrets: { clientSecret } };
}

/** Also revokes the tokens that the old secret signed. */
export async function rotateSigningSecret(change: Change, before: Row.Client): Promise<Written> {
  if (!before.encryptedSigningSecret) {
    throw new InputError('id', 'names a client whose tokens are not signed with HS256');
  }
  const signingSecret = randomSecret('signingSecret');
  const encryptedSigningSecret = encryptSigningSecret(change, before.id, signingSecret);
  const row = await writeClientRow(change, before, {
    encryptedSigningSecret,
    signingEpoch: change.configVersion,
  });
  const data = {
    clientId: row.id,
    changed: ['signingSecret'],
    configVersion: change.configVersion,
  };
  change.emit({ type: 'grantlog.client.updated.v1', data });
  return { row, secrets: { signingSecret } };
}
