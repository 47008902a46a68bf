import { MAIL_PASSWORD, type Row } from '@grantlog/database';
import { changedFields, InputError } from '@grantlog/input';
import type { Cipher } from '@grantlog/keys';
import { parseMailSettings, type MailServer, type MailSettings } from '@grantlog/tenancy';
import { stored } from '../rows.ts';
import type { Change } from '../tenants/change.ts';

/** Why the outbound guard would refuse a server, as far as can be told without the network. */
export type MailGuard = (peer: {
  host: string;
  port: number;
  encrypted: boolean;
}) => string | undefined;

/** With its fields in the order in which they are documented. */
export function mailServerOf(row: Pick<Row.Tenant, 'mailServer'>): MailServer | undefined {
  if (row.mailServer === null) return undefined;
  const { host, port, security, username, from } = stored<MailServer>(row.mailServer);
  return { host, port, security, ...(username && { username }), from };
}

export function mailSettingsOf(
  cipher: Cipher,
  row: Pick<Row.Tenant, 'id' | 'mailServer' | 'encryptedMailPassword'>,
): MailSettings | undefined {
  const { id, encryptedMailPassword: encrypted } = row;
  const server = mailServerOf(row);
  if (!server || encrypted === null) return server;
  const password = cipher.decrypt(MAIL_PASSWORD.context(id, id), encrypted).toString();
  return { ...server, password };
}

async function store(change: Change, settings: MailSettings | undefined): Promise<void> {
  const { context, tx, tenantId, configVersion } = change;
  const json = settings ? JSON.stringify({ ...settings, password: undefined }) : null;
  const encrypted = settings?.password
    ? context.cipher.encrypt(MAIL_PASSWORD.context(tenantId, tenantId), settings.password)
    : null;
  await tx.$executeRaw`
    UPDATE tenants SET mail_server = ${json}::jsonb, sealed_mail_password = ${encrypted}
    WHERE id = ${tenantId}`;
  // What waits was most likely waiting for this change.
  await tx.$executeRaw`
    UPDATE mail_messages SET due_at = now() WHERE tenant_id = ${tenantId} AND id IN (
      SELECT id FROM mail_messages WHERE tenant_id = ${tenantId} AND due_at > now() AND NOT leased
      FOR UPDATE SKIP LOCKED)`;
  const data = { changed: ['mailServer'], configVersion };
  change.emit({ type: 'grantlog.tenant.updated.v1', data });
}

/** Whether there was one. */
export async function removeMailServer(change: Change): Promise<boolean> {
  if (change.row.mailServer === null) return false;
  await store(change, undefined);
  return true;
}

/** Lays `input` over `base`, and returns the names of the fields that changed. */
export async function writeMailServer(
  change: Change,
  base: Partial<MailServer>,
  input: unknown,
  guard: MailGuard | undefined,
): Promise<string[]> {
  const before = mailSettingsOf(change.context.cipher, change.row);
  const after = parseMailSettings(before, base, input);
  const changed = changedFields(before ?? {}, after);
  if (changed.length === 0) return changed;
  const { host, port, security } = after;
  for (const field of security === 'none' ? ['host', 'security'] : ['host']) {
    const problem = guard?.({ host, port, encrypted: field === 'host' });
    if (problem) throw new InputError(field, `is refused. ${problem}`);
  }
  await store(change, after);
  return changed;
}
