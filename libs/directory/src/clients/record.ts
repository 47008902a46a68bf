import { SIGNING_SECRET, type Prisma, type Row } from '@grantlog/database';
import { changedFields } from '@grantlog/input';
import { toSeconds } from '@grantlog/runtime';
import { LATER_CLIENT_DEFAULTS, underProfile, withinLimits } from '@grantlog/tenancy';
import type { Client, ClientSettings } from '@grantlog/tenancy';
import type { Context, Limits } from '../context.ts';
import { listed, type Listed } from '../paging.ts';
import { asJson, lookupKey, stored } from '../rows.ts';

/** A client as its tenant sees it, with no secret and no hash. */
export interface ClientRecord extends ClientSettings, Listed {
  id: string;
  disabled: boolean;
  source: 'tenant' | 'registration';
  hasSecret: boolean;
  /** Set while the secret before the current one still works. */
  previousSecretExpiresAt: Date | undefined;
  updatedAt: Date;
}

export function clientSettingsOf(
  row: Pick<Row.Client, 'settings'>,
  limits: Limits,
): ClientSettings {
  const settings = stored<ClientSettings>(row.settings);
  return { ...LATER_CLIENT_DEFAULTS, ...settings, tokens: withinLimits(settings.tokens, limits) };
}

/** Replicas of the first release refuse a field that they do not know, so it is stored only if set. */
export function clientSettingsColumn(settings: ClientSettings): Prisma.InputJsonObject {
  const set = changedFields(LATER_CLIENT_DEFAULTS, settings);
  return asJson(
    Object.fromEntries(Object.entries(settings).filter(([name]) => set.includes(name))),
  );
}

export function clientRecordOf(row: Row.Client, limits: Limits): ClientRecord {
  const overlapEnd = row.previousSecretExpiresAt;
  return {
    ...clientSettingsOf(row, limits),
    ...listed(row),
    id: row.id,
    disabled: row.disabled,
    source: stored<ClientRecord['source']>(row.source),
    hasSecret: row.secretHash !== null,
    previousSecretExpiresAt: overlapEnd && overlapEnd > new Date() ? overlapEnd : undefined,
    updatedAt: row.updatedAt,
  };
}

type ServedRow = Pick<Row.Client, 'settings' | 'epoch' | 'signingEpoch' | 'disabled'> & {
  firstEpoch: number;
  source: Client['source'];
  hash: string | null;
  previousHash: string | null;
  overlapEnd: Date | null;
  encrypted: string | null;
};

export async function loadClient(
  { database, cipher, limits }: Context,
  tenantId: string,
  id: string,
): Promise<Client | undefined> {
  const { rows } = await database.pool.query<ServedRow>(
    `SELECT settings, epoch, disabled, source, secret_hash AS hash,
       previous_secret_hash AS "previousHash", previous_secret_expires_at AS "overlapEnd",
       sealed_signing_secret AS encrypted, signing_epoch AS "signingEpoch",
       created_version AS "firstEpoch"
     FROM clients WHERE tenant_id = $1 AND id = $2`,
    [tenantId, lookupKey(id)],
  );
  const [row] = rows;
  if (!row) return undefined;
  const { epoch, disabled, source, hash, previousHash, overlapEnd, encrypted } = row;
  const secrets: Client['secrets'][number][] = hash ? [{ hash }] : [];
  if (previousHash && overlapEnd) {
    secrets.push({ hash: previousHash, expiresAt: toSeconds(overlapEnd.getTime()) });
  }
  const signingSecret = encrypted
    ? cipher.decrypt(SIGNING_SECRET.context(tenantId, id), encrypted)
    : undefined;
  const epochs = { epoch, firstEpoch: row.firstEpoch, signingEpoch: row.signingEpoch };
  return {
    ...underProfile(clientSettingsOf(row, limits)),
    ...epochs,
    id,
    disabled,
    source,
    secrets,
    signingSecret,
  };
}
