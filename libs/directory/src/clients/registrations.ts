import type { Row, Transaction } from '@grantlog/database';
import { Refusal } from '@grantlog/grants';
import { afterClientChange, authMethodOf, beginHistory } from '@grantlog/grants/registration';
import { parseClientMetadata, permittedAgain, USER_GRANTS } from '@grantlog/grants/registration';
import type { AuthMethod, Registered } from '@grantlog/grants/registration';
import { isRecord } from '@grantlog/input';
import { digest, randomSecret } from '@grantlog/keys';
import { UnavailableError } from '@grantlog/runtime';
import { probeTokenState } from '../commit.ts';
import type { Author, Context } from '../context.ts';
import { changeWithKeys } from '../keys/provision.ts';
import { asJson, lookupKey, stored, unexpired } from '../rows.ts';
import { changeTenant, type Change } from '../tenants/change.ts';
import { historyOf } from './history.ts';
import { clientSettingsOf } from './record.ts';
import { insertClient, removeClient, writeClientRow, writeClientSettings } from './writes.ts';

export interface Registration extends Registered {
  clientId: string;
  createdAt: Date;
  /** Set when this request generated it. */
  clientSecret?: string | undefined;
  /** The registration access token (RFC 7592 §1.2). */
  token: string;
}

/** A client's claim to manage its own registration. */
export interface RegistrationAccess {
  tenantId: string;
  clientId: string;
  token: string;
}

/** Clients that register themselves (RFC 7591 and 7592). A request that fails is a `Refusal`. */
export interface Registrations {
  create(
    tenantId: string,
    request: { metadata: unknown; initialToken: string | undefined },
    author: Author,
  ): Promise<Registration>;
  get(access: RegistrationAccess): Promise<Registration>;
  /** `pastChanges` names the fields that the tenant has changed, for a client with no history. */
  replace(
    access: RegistrationAccess,
    request: { metadata: unknown; pastChanges: () => Promise<string[]> },
    author: Author,
  ): Promise<Registration>;
  delete(access: RegistrationAccess, author: Author): Promise<void>;
}

/** Checks that the tenant takes this registration. Returns the id of the token that it used. */
async function admit(change: Change, secret: string | undefined): Promise<string | undefined> {
  const { tx, tenantId } = change;
  const { mode } = change.settings.registration;
  if (mode === 'off') throw new Refusal('access_denied', 'This tenant takes no registrations');
  if (mode === 'open' && secret === undefined) return undefined;
  const where = { tenantId, hash: digest(secret ?? ''), ...unexpired() };
  const token = await tx.initialAccessToken.findFirst({ where });
  if (!token || token.uses >= (token.maxUses ?? Infinity)) {
    throw new Refusal('invalid_token', 'The initial access token is unknown, expired or used up');
  }
  await tx.initialAccessToken.update({ where: { id: token.id }, data: { uses: { increment: 1 } } });
  return token.id;
}

async function checkRoom({ tx, tenantId, settings, quotas }: Change): Promise<void> {
  const registered = await tx.client.count({ where: { tenantId, source: 'registration' } });
  const all = await tx.client.count({ where: { tenantId } });
  if (registered < settings.registration.maxClients && all < quotas.maxClients) return;
  throw new Refusal('access_denied', "The tenant's quota of registered clients is used up");
}

// RFC 7592 §2.1: an unknown client and a wrong token get the same answer.
async function ownRow(tx: Transaction, access: RegistrationAccess): Promise<Row.Client> {
  const { tenantId, clientId, token } = access;
  const row = await tx.client.findFirst({
    where: {
      tenantId,
      id: lookupKey(clientId),
      registrationTokenHash: digest(token),
      disabled: false,
    },
  });
  if (!row) throw new Refusal('invalid_token', 'The registration access token is not valid');
  return row;
}

// RFC 7592 §2.2.
function checkIdentity(row: Row.Client, metadata: unknown): void {
  const { client_id: id, client_secret: secret } = isRecord(metadata) ? metadata : {};
  if (id !== row.id) {
    throw new Refusal('invalid_client_metadata', 'client_id must be the id of this client');
  }
  if (secret && (typeof secret !== 'string' || digest(secret) !== row.secretHash)) {
    throw new Refusal('invalid_client_metadata', 'client_secret must be the current secret');
  }
}

export function registrationsOf(context: Context): Registrations {
  const { database, limits } = context;
  function registrationOf(row: Row.Client, token: string, clientSecret?: string): Registration {
    const settings = clientSettingsOf(row, limits);
    const authMethod = authMethodOf(settings, stored<AuthMethod>(row.registeredAuthMethod));
    return {
      clientId: row.id,
      createdAt: row.createdAt,
      settings,
      authMethod,
      clientSecret,
      token,
    };
  }

  return {
    async create(tenantId, { metadata, initialToken }, author) {
      await probeTokenState(context, tenantId);
      return changeWithKeys(context, tenantId, author, async (change, needKeys) => {
        const initialTokenId = await admit(change, initialToken);
        // A self-registered client gets no token that no user has agreed to.
        const grantTypes = USER_GRANTS.concat(initialTokenId ? ['client_credentials'] : []);
        const permitted = { grantTypes, scopes: change.settings.registration.scopes };
        const { settings, authMethod } = parseClientMetadata(metadata, permitted, limits);
        await checkRoom(change);
        await needKeys([settings.tokens]);
        const token = randomSecret('registrationToken');
        const registration = { tokenHash: digest(token), authMethod, initialTokenId };
        const { row, secrets } = await insertClient(change, { settings, registration });
        return registrationOf(row, token, secrets.clientSecret);
      });
    },
    get: async (access) =>
      registrationOf(await ownRow(await database.prisma(), access), access.token),
    async replace(access, { metadata, pastChanges }, author) {
      // Asked first with no lock, since the answer can take seconds.
      const seen = await ownRow(await database.prisma(), access);
      const closed = historyOf(seen, clientSettingsOf(seen, limits)) ? [] : await pastChanges();
      return changeWithKeys(context, access.tenantId, author, async (change, needKeys) => {
        const before = await ownRow(change.tx, access);
        checkIdentity(before, metadata);
        const current = clientSettingsOf(before, limits);
        const history = historyOf(before, current);
        if (!history && before.updatedAt > seen.updatedAt) {
          throw new UnavailableError('The client was changed during the request');
        }
        const standing = { settings: current, history: history ?? beginHistory(current, closed) };
        const { scopes } = change.settings.registration;
        const permitted = permittedAgain(standing, { grantTypes: USER_GRANTS, scopes });
        const { settings, authMethod } = parseClientMetadata(metadata, permitted, limits, standing);
        await needKeys([settings.tokens]);
        const { secrets } = await writeClientSettings(change, before, settings);
        const row = await writeClientRow(change, before, {
          registeredAuthMethod: authMethod,
          registrationHistory: asJson(afterClientChange(standing, settings)),
        });
        return registrationOf(row, access.token, secrets.clientSecret);
      });
    },
    async delete(access, author) {
      // Asked first with no lock, so that an outsider cannot hold up the tenant's changes.
      await ownRow(await database.prisma(), access);
      await changeTenant(context, access.tenantId, author, async (change) =>
        removeClient(change, await ownRow(change.tx, access)),
      );
    },
  };
}
