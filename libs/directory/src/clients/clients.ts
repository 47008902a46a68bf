import type { Prisma, Row } from '@grantlog/database';
import { hashSecret } from '@grantlog/keys';
import { parseClientSettings, parseNewClient, parseSecretRotation } from '@grantlog/tenancy';
import { signingPoliciesOf } from '@grantlog/tenancy';
import { probeTokenState } from '../commit.ts';
import type { Author, Context } from '../context.ts';
import { changeWithKeys, type NeedKeys } from '../keys/provision.ts';
import { pageOf, withNameOrId, type PageRequest } from '../paging.ts';
import { found, lookupKey } from '../rows.ts';
import type { Change } from '../tenants/change.ts';
import { clientRecordOf, clientSettingsOf, type ClientRecord } from './record.ts';
import { rotateSecret, rotateSigningSecret } from './secrets.ts';
import { checkClientQuota, revokeClientTokens, enableClient, insertClient } from './writes.ts';
import { removeClient, writeClientSettings, type ClientSecrets, type Written } from './writes.ts';

export interface ClientWithSecrets extends ClientSecrets {
  client: ClientRecord;
}

export interface ClientFilter {
  /** Part of a name or an id. */
  search?: string | undefined;
  disabled?: boolean | undefined;
  source?: ClientRecord['source'] | undefined;
}

export interface Clients {
  /** Takes `ClientSettings`, and the `id`, `secret` and `signingSecret` of an imported client. */
  create(tenantId: string, input: object, author: Author): Promise<ClientWithSecrets>;
  get(tenantId: string, id: string): Promise<ClientRecord | undefined>;
  /** Those that exist, in no order. */
  getMany(tenantId: string, ids: readonly string[]): Promise<ClientRecord[]>;
  list(tenantId: string, page: PageRequest, filter?: ClientFilter): Promise<ClientRecord[]>;
  /** A change that makes the client need a secret that it lacks generates it. */
  update(tenantId: string, id: string, patch: object, author: Author): Promise<ClientWithSecrets>;
  /** Takes `overlapSeconds`. */
  rotateSecret(
    tenantId: string,
    id: string,
    input: object,
    author: Author,
  ): Promise<ClientWithSecrets>;
  rotateSigningSecret(tenantId: string, id: string, author: Author): Promise<ClientWithSecrets>;
  /** Also revokes every token of the client, for good. */
  disable(tenantId: string, id: string, author: Author): Promise<ClientRecord>;
  enable(tenantId: string, id: string, author: Author): Promise<ClientRecord>;
  /** Revokes every token of the client. */
  revokeAll(tenantId: string, id: string, author: Author): Promise<ClientRecord>;
  delete(tenantId: string, id: string, author: Author): Promise<void>;
}

type Work<T> = (change: Change, row: Row.Client, needKeys: NeedKeys) => Promise<T>;

export function clientsOf(context: Context): Clients {
  const { database, limits } = context;
  const recordOf = (row: Row.Client): ClientRecord => clientRecordOf(row, limits);

  async function find(query: Prisma.ClientFindManyArgs): Promise<ClientRecord[]> {
    return (await (await database.prisma()).client.findMany(query)).map(recordOf);
  }

  function changeClient<T>(
    tenantId: string,
    id: string,
    author: Author,
    work: Work<T>,
  ): Promise<T> {
    return changeWithKeys(context, tenantId, author, async (change, needKeys) => {
      const row = await change.tx.client.findFirst({ where: { tenantId, id: lookupKey(id) } });
      return work(change, found(row, 'client'), needKeys);
    });
  }

  async function showing(
    tenantId: string,
    write: () => Promise<Written>,
  ): Promise<ClientWithSecrets> {
    await probeTokenState(context, tenantId);
    const { row, secrets } = await write();
    return { client: recordOf(row), ...secrets };
  }

  return {
    async create(tenantId, input, author) {
      const { secret, ...client } = parseNewClient(input, limits);
      const secretHash = secret === undefined ? undefined : await hashSecret(secret, { tenantId });
      return showing(tenantId, () =>
        changeWithKeys(context, tenantId, author, async (change, needKeys) => {
          await needKeys(signingPoliciesOf(client.settings));
          const written = await insertClient(change, { ...client, secretHash });
          await checkClientQuota(change);
          return written;
        }),
      );
    },
    get: async (tenantId, id) => (await find({ where: { tenantId, id: lookupKey(id) } }))[0],
    getMany: (tenantId, ids) => find({ where: { tenantId, id: { in: ids.map(lookupKey) } } }),
    list: async (tenantId, page, { search, disabled, source } = {}) =>
      find(pageOf({ tenantId, disabled, source, ...withNameOrId(search) }, page)),
    update: (tenantId, id, patch, author) =>
      showing(tenantId, () =>
        changeClient(tenantId, id, author, async (change, row, needKeys) => {
          const settings = parseClientSettings(clientSettingsOf(row, limits), patch, limits);
          await needKeys(signingPoliciesOf(settings));
          return writeClientSettings(change, row, settings);
        }),
      ),
    rotateSecret: (tenantId, id, input, author) =>
      showing(tenantId, () =>
        changeClient(tenantId, id, author, (change, row) =>
          rotateSecret(change, row, parseSecretRotation(input).overlapSeconds),
        ),
      ),
    rotateSigningSecret: (tenantId, id, author) =>
      showing(tenantId, () => changeClient(tenantId, id, author, rotateSigningSecret)),
    disable: (tenantId, id, author) =>
      changeClient(tenantId, id, author, (change, row) =>
        revokeClientTokens(change, row, true),
      ).then(recordOf),
    enable: (tenantId, id, author) =>
      changeClient(tenantId, id, author, enableClient).then(recordOf),
    revokeAll: (tenantId, id, author) =>
      changeClient(tenantId, id, author, (change, row) =>
        revokeClientTokens(change, row, false),
      ).then(recordOf),
    delete: (tenantId, id, author) => changeClient(tenantId, id, author, removeClient),
  };
}
