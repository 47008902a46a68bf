import { storedUserId } from '@grantlog/accounts';
import { SIGNING_SECRET, type Prisma, type Row } from '@grantlog/database';
import { beginHistory, checkSelfRegistered } from '@grantlog/grants/registration';
import { checkAudienceLength } from '@grantlog/grants/token';
import { changedFields, InputError } from '@grantlog/input';
import { digest, randomId, randomSecret } from '@grantlog/keys';
import { checkClientType, originsOf, usesSecret, usesSigningSecret } from '@grantlog/tenancy';
import { refuseClientMistakes, refuseNewClientMistakes } from '@grantlog/tenancy';
import type { ClientSettings } from '@grantlog/tenancy';
import { checkAllowedGroups } from '../access/allowed-groups.ts';
import { asJson, checkQuota, taken } from '../rows.ts';
import type { Change } from '../tenants/change.ts';
import { subSaltOf } from '../tenants/record.ts';
import { historyColumnAfter, historyOf } from './history.ts';
import { clientSettingsColumn, clientSettingsOf } from './record.ts';

/** Those that a change generated, which are shown once. */
export interface ClientSecrets {
  clientSecret?: string | undefined;
  /** The HS256 key is this text in UTF-8. */
  signingSecret?: string | undefined;
}

export interface Written {
  row: Row.Client;
  secrets: ClientSecrets;
}

interface Credentials {
  secretHash: string | null;
  encryptedSigningSecret: string | null;
}

export function encryptSigningSecret(change: Change, id: string, secret: string): string {
  return change.context.cipher.encrypt(SIGNING_SECRET.context(change.tenantId, id), secret);
}

/** The columns that follow from the settings. Secrets are made and dropped as these need them. */
function columnsFor(
  change: Change,
  id: string,
  settings: ClientSettings,
  held: Credentials,
): {
  columns: Credentials & { settings: Prisma.InputJsonObject; origins: string[] };
  secrets: ClientSecrets;
} {
  const secrets: ClientSecrets = {};
  const credentials: Credentials = { secretHash: null, encryptedSigningSecret: null };
  if (usesSecret(settings)) {
    credentials.secretHash =
      held.secretHash ?? digest((secrets.clientSecret = randomSecret('clientSecret')));
  }
  if (usesSigningSecret(settings.tokens)) {
    credentials.encryptedSigningSecret =
      held.encryptedSigningSecret ??
      encryptSigningSecret(change, id, (secrets.signingSecret = randomSecret('signingSecret')));
  }
  const columns = {
    ...credentials,
    settings: clientSettingsColumn(settings),
    origins: originsOf(settings),
  };
  return { columns, secrets };
}

interface NewClient {
  settings: ClientSettings;
  id?: string | undefined;
  secretHash?: string | undefined;
  signingSecret?: string | undefined;
  /** Set for a client that registers itself. */
  registration?: { tokenHash: string; authMethod: string; initialTokenId: string | undefined };
}

/** RFC 9700 §4.15: a client's own tokens have its id as sub, which must not pass for a user's. */
export async function userIdsAmong(change: Change, ids: string[]): Promise<Set<string>> {
  const { tx, tenantId } = change;
  const tenant = { subSalt: subSaltOf(change.row) };
  const storedId = (id: string): string => storedUserId(tenant, id);
  const query = {
    where: { tenantId, id: { in: ids.map(storedId) } },
    select: { id: true },
  } as const;
  const users = [...(await tx.user.findMany(query)), ...(await tx.erasedUser.findMany(query))];
  const used = new Set(users.map(({ id }) => id));
  return new Set(ids.filter((id) => used.has(storedId(id))));
}

export const USER_ID_TAKEN = 'is the id of a user';

/** The row to insert for a new client, whose event is emitted here. */
export function draftClient(
  change: Change,
  client: NewClient,
): { data: Prisma.ClientCreateManyInput; secrets: ClientSecrets } {
  const { tenantId, configVersion, now } = change;
  const { id = randomId(), settings, secretHash = null, signingSecret, registration } = client;
  refuseNewClientMistakes(id, settings);
  checkAudienceLength(undefined, settings);
  const encryptedSigningSecret = signingSecret
    ? encryptSigningSecret(change, id, signingSecret)
    : null;
  const { columns, secrets } = columnsFor(change, id, settings, {
    secretHash,
    encryptedSigningSecret,
  });
  change.emit({
    type: 'grantlog.client.created.v1',
    data: { clientId: id, initialTokenId: registration?.initialTokenId, configVersion },
  });
  const data = {
    ...columns,
    tenantId,
    id,
    source: registration ? 'registration' : 'tenant',
    registrationTokenHash: registration?.tokenHash,
    registeredAuthMethod: registration?.authMethod,
    registrationHistory: registration && asJson(beginHistory(settings)),
    invited: registration?.initialTokenId !== undefined,
    // With a token it was invited, and may get tokens of its own, which leave no trace here.
    unused: registration !== undefined && registration.initialTokenId === undefined,
    epoch: configVersion,
    createdVersion: configVersion,
    createdAt: now,
    updatedAt: now,
  };
  return { data, secrets };
}

/** The caller sees to the quota. */
export async function insertClient(change: Change, client: NewClient): Promise<Written> {
  if (client.id !== undefined && (await userIdsAmong(change, [client.id])).size > 0) {
    throw new InputError('id', USER_ID_TAKEN, 'CONFLICT');
  }
  await checkAllowedGroups(change, [], client.settings.allowedGroupIds);
  const { data, secrets } = draftClient(change, client);
  const [row] = await change.tx.client.createManyAndReturn({ data, skipDuplicates: true });
  if (!row) throw taken('id');
  return { row, secrets };
}

export async function checkClientQuota({ tx, tenantId, quotas }: Change): Promise<void> {
  checkQuota(await tx.client.count({ where: { tenantId } }), quotas.maxClients, 'clients');
}

export function writeClientRow(
  { tx, tenantId, now }: Change,
  { id }: Row.Client,
  data: Prisma.ClientUpdateInput,
): Promise<Row.Client> {
  const where = { tenantId_id: { tenantId, id } };
  return tx.client.update({ where, data: { ...data, updatedAt: now } });
}

export async function writeClientSettings(
  change: Change,
  row: Row.Client,
  settings: ClientSettings,
): Promise<Written & { changed: string[] }> {
  const before = clientSettingsOf(row, change.context.limits);
  const changed = changedFields(before, settings);
  if (changed.length === 0) return { row, secrets: {}, changed };
  checkClientType(before, settings);
  refuseClientMistakes(before, settings);
  checkAudienceLength(before, settings);
  await checkAllowedGroups(change, before.allowedGroupIds, settings.allowedGroupIds);
  if (row.source === 'registration') {
    checkSelfRegistered(before, settings, change.settings.registration, historyOf(row, before));
  }
  const { columns, secrets } = columnsFor(change, row.id, settings, row);
  const overlap = columns.secretHash
    ? {}
    : { previousSecretHash: null, previousSecretExpiresAt: null };
  const { configVersion } = change;
  // A secret that is dropped takes its tokens with it, as one that is replaced does.
  const dropped = row.encryptedSigningSecret !== null && columns.encryptedSigningSecret === null;
  const signingEpoch = dropped ? configVersion : undefined;
  const logged = dropped ? [...changed, 'signingSecret'] : changed;
  const data = { clientId: row.id, changed: logged, configVersion };
  change.emit({ type: 'grantlog.client.updated.v1', data });
  const registrationHistory = historyColumnAfter(row, before, settings);
  const update = { ...columns, ...overlap, signingEpoch, registrationHistory };
  const written = await writeClientRow(change, row, update);
  return { row: written, secrets, changed };
}

/** Revokes every token of the client with one write. */
export function revokeClientTokens(
  change: Change,
  row: Row.Client,
  disable: boolean,
): Promise<Row.Client> {
  const { configVersion } = change;
  const type = disable ? 'grantlog.client.disabled.v1' : 'grantlog.client.revoked.v1';
  change.emit({ type, data: { clientId: row.id, configVersion } });
  return writeClientRow(change, row, { epoch: configVersion, disabled: disable || row.disabled });
}

export async function enableClient(change: Change, row: Row.Client): Promise<Row.Client> {
  if (!row.disabled) return row;
  const data = { clientId: row.id, configVersion: change.configVersion };
  change.emit({ type: 'grantlog.client.enabled.v1', data });
  return writeClientRow(change, row, { disabled: false });
}

export async function removeClient(change: Change, { id }: Row.Client): Promise<void> {
  const { tx, tenantId, configVersion } = change;
  await tx.client.deleteMany({ where: { tenantId, id } });
  change.emit({ type: 'grantlog.client.deleted.v1', data: { clientId: id, configVersion } });
}
