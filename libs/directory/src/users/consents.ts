import type { Transaction } from '@grantlog/database';
import { covers, mergePermissions, union } from '@grantlog/grants';
import type { Consent, NewConsent, Permissions } from '@grantlog/grants';
import { InputError } from '@grantlog/input';
import { commit } from '../commit.ts';
import type { Context } from '../context.ts';
import type { IssuerDirectory } from '../issuer-directory.ts';
import { asJson, found, lookupKey } from '../rows.ts';
import { lockUser } from './record.ts';
import { heldIn } from './consent-proof.ts';
import { consentOf, permissionsColumn, SELECT_CONSENTS, storedIn } from './consent-row.ts';
import type { ConsentRow, Held } from './consent-row.ts';

type Consents = Pick<
  IssuerDirectory,
  'loadConsent' | 'listConsents' | 'giveConsent' | 'withdrawConsent'
>;

type Remembered = Held & Pick<ConsentRow, 'scopes' | 'resources'>;

const MAX_LISTED = 1000;
const MAX_CLIENT_ID = 500;
// Room for the largest request, which has 100 scopes for each of 10 APIs.
const MAX_ENTRIES = 2000;
// An event that the log cannot take would jam the outbox.
const MAX_LOGGED_SCOPES = 100;

const NOTHING: Remembered = { scopes: [], resources: [] };
const OF_CLIENT = `${SELECT_CONSENTS} WHERE "clientId" = $3`;

function rememberedIn(row: ConsentRow): Remembered {
  const { allowed, implied } = storedIn(row) ?? {};
  return { scopes: row.scopes, resources: row.resources, allowed, implied };
}

function entriesIn({ scopes, resources, allowed, implied }: Remembered): number {
  const count = (held: Permissions = mergePermissions()): number =>
    held.apis.reduce((sum, api) => sum + 1 + api.scopes.length, held.scopes.length);
  return Math.max(scopes.length + resources.length, count(allowed) + count(implied));
}

/** A consent that would grow too large starts again, so that the user is asked for the rest anew. */
function withAdded(held: Remembered, asked: NewConsent): Remembered {
  const sum = {
    ...held,
    scopes: union(held.scopes, asked.scopes),
    resources: union(held.resources, asked.resources),
    [asked.kind]: mergePermissions(held[asked.kind], asked.permissions),
  };
  return held === NOTHING || entriesIn(sum) <= MAX_ENTRIES ? sum : withAdded(NOTHING, asked);
}

/** A client with a metadata document has no row, and counts as version 0. */
async function versionOf(
  tx: Transaction,
  tenantId: string,
  id: string,
): Promise<number | undefined> {
  const where = { tenantId, id };
  return (await tx.client.findFirst({ where, select: { createdVersion: true } }))?.createdVersion;
}

export function consentsOf(context: Context): Consents {
  async function select(
    sql: string,
    tenantId: string,
    userId: string,
    last: unknown,
  ): Promise<Consent[]> {
    const values = [tenantId, lookupKey(userId), last];
    const { rows } = await context.database.pool.query<ConsentRow>(sql, values);
    const consents: Consent[] = [];
    for (const row of rows) {
      consents.push(consentOf(row, await heldIn(context, { tenantId, userId }, row)));
    }
    return consents;
  }

  const loadConsent: Consents['loadConsent'] = async (tenantId, userId, clientId) =>
    (await select(OF_CLIENT, tenantId, userId, lookupKey(clientId)))[0];

  return {
    loadConsent,
    listConsents(tenantId, userId) {
      const sql = `${SELECT_CONSENTS} WHERE given ORDER BY "updatedAt" DESC, "clientId" LIMIT $3`;
      return select(sql, tenantId, userId, MAX_LISTED);
    },
    async giveConsent(tenantId, userId, asked, origin) {
      const { clientId, kind, permissions } = asked;
      // Reading stores what a row of the first release proves.
      await loadConsent(tenantId, userId, clientId);
      return commit(context, tenantId, origin, async (tx, emit) => {
        await lockUser(tx, tenantId, userId);
        const key = { tenantId, userId, clientId };
        const [row] = await tx.$queryRawUnsafe<ConsentRow[]>(OF_CLIENT, tenantId, userId, clientId);
        const epoch = row?.epoch ?? 0;
        const held = row?.given ? rememberedIn(row) : NOTHING;
        if (covers(held[kind], permissions)) return epoch;

        const clientVersion = (await versionOf(tx, tenantId, clientId)) ?? 0;
        const { scopes, resources, ...sum } = withAdded(held, asked);
        const column = permissionsColumn({ epoch, clientVersion, scopes, resources }, sum);
        const consent = { given: true, clientVersion, scopes, resources, updatedAt: new Date() };
        await tx.consent.upsert({
          where: { tenantId_userId_clientId: key },
          create: { ...key, ...consent, permissions: asJson(column) },
          update: { ...consent, permissions: asJson(column) },
        });
        const data = {
          userId,
          clientId,
          scope: scopes.length > MAX_LOGGED_SCOPES ? [...asked.scopes] : scopes,
          resources: [...asked.resources],
          claims: [...permissions.claims],
          implied: kind === 'implied',
        };
        emit({ type: 'grantlog.consent.given.v1', data });
        return epoch;
      });
    },
    withdrawConsent: (tenantId, userId, clientId, origin) =>
      commit(context, tenantId, origin, async (tx, emit) => {
        if (clientId.length > MAX_CLIENT_ID) throw new InputError('clientId', 'is too long');
        await lockUser(tx, tenantId, userId);
        const key = { tenantId, userId, clientId: lookupKey(clientId) };
        const row = await tx.consent.findFirst({ where: key });
        // A first-party client has grants and no consent on record.
        const version = row?.clientVersion ?? (await versionOf(tx, tenantId, key.clientId));
        const clientVersion = found(version, 'client', 'clientId');
        const epoch = (row?.epoch ?? 0) + 1;
        const consent = { given: false, scopes: [], resources: [], epoch, updatedAt: new Date() };
        await tx.consent.upsert({
          where: { tenantId_userId_clientId: key },
          create: { ...key, ...consent, clientVersion },
          update: consent,
        });
        const data = { userId, clientId, consentEpoch: epoch };
        emit({ type: 'grantlog.consent.withdrawn.v1', data });
      }),
  };
}
