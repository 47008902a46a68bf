import type { GrantlogEvent } from '@grantlog/events';
import { keepUnusedClients } from '../clients/expiry.ts';
import { commit } from '../commit.ts';
import { endAllConsoleSessions } from '../console/sessions.ts';
import type { Context } from '../context.ts';
import { signingKeysOf } from '../keys/signing-keys.ts';
import { removeAllLinks } from '../links/removal.ts';
import { newSecretColumns } from '../tenants/secret.ts';
import { LostChanges, type Lost, type Report } from './lost-changes.ts';
import { removeAllAdmins } from './redo-admins.ts';
import { raiseUserVersions } from './user-versions.ts';

const PAGE = 500;
const OPERATOR = { actor: { type: 'operator' } } as const;

export interface Reconciling {
  /** Hands over every event of the tenants topic, in any order. */
  readLog(take: (event: GrantlogEvent) => Promise<void>): Promise<void>;
  /** For when the log went back as well, and nothing knows what was revoked. */
  revokeAll: boolean;
  report: Report;
}

interface TenantVersions {
  id: string;
  version: number;
  logged: number;
}

async function* tenantVersions({
  database,
  loggedVersion,
}: Context): AsyncGenerator<TenantVersions> {
  for (let after: string | undefined = ''; after !== undefined;) {
    const { rows }: { rows: Omit<TenantVersions, 'logged'>[] } = await database.pool.query(
      'SELECT id, version FROM tenants WHERE id > $1 ORDER BY id LIMIT $2',
      [after, PAGE],
    );
    yield* await Promise.all(
      rows.map(async (row) => ({ ...row, logged: await loggedVersion(row.id) })),
    );
    after = rows[PAGE - 1]?.id;
  }
}

/** How many tenants the database has at an older version than token state. */
export async function countOutdated(context: Context): Promise<number> {
  let count = 0;
  for await (const { id, version, logged } of tenantVersions(context)) {
    if (logged <= version) continue;
    // It may have changed between the two looks.
    const again = 'SELECT 1 FROM tenants WHERE id = $1 AND version < $2';
    count += (await context.database.pool.query(again, [id, logged])).rowCount ?? 0;
  }
  return count;
}

async function redoLost(
  { database }: Context,
  { readLog, report }: Reconciling,
): Promise<LostChanges> {
  const connection = await database.pool.connect();
  try {
    const changes = new LostChanges(connection, report);
    await readLog((event) => changes.take(event));
    await changes.finish();
    return changes;
  } finally {
    connection.release();
  }
}

/** Takes a tenant past the log's version, which is what lets it be served again. */
function reopen(
  context: Context,
  options: Reconciling,
  id: string,
  target: number,
  lost?: Lost,
): Promise<void> {
  return commit(context, id, OPERATOR, async (tx, emit) => {
    await tx.$executeRaw`SELECT FROM tenants WHERE id = ${id} FOR NO KEY UPDATE`;
    const row = await tx.tenant.findUnique({ where: { id } });
    if (!row || (row.version >= target && !options.revokeAll)) return;
    const configVersion = Math.max(row.version, target) + 1;
    // Versions count up by one, so a gap is a change that no one can know. It may be a revocation.
    const known = [...(lost?.versions ?? [])].filter((one) => one > row.version).length;
    const hasGap = known < target - row.version;
    const unknown = options.revokeAll || hasGap;
    const admins = hasGap ? await removeAllAdmins(tx, emit, { tenantId: id, configVersion }) : [];
    for (const userId of admins) {
      options.report(
        id,
        `user ${userId}: lost their role in the console, because the log lacks a change`,
      );
    }
    // The backup's secret may be one that was replaced because it had leaked.
    const rotated = [...(lost?.rotations ?? [])].some((one) => one > row.version);
    if (rotated || unknown) {
      await tx.tenant.update({ where: { id }, data: newSecretColumns(context.cipher, id) });
    }
    if (rotated) options.report(id, 'its internal secret was replaced again');
    // A replica may hold users as roles and groups were before the restore.
    const versions = { version: configVersion, accessVersion: configVersion };
    if (unknown) {
      await tx.tenant.update({
        where: { id },
        data: { ...versions, epoch: configVersion },
      });
      emit({ type: 'grantlog.tenant.revoked.v1', data: { configVersion } });
      const why = options.revokeAll ? '' : ', because the log lacks some of its lost changes';
      options.report(id, `all its tokens were revoked${why}`);
    } else {
      await tx.tenant.update({ where: { id }, data: versions });
      emit({ type: 'grantlog.tenant.updated.v1', data: { changed: [], configVersion } });
      options.report(id, 'served again');
    }
  });
}

async function replaceKeys(context: Context, id: string, lost: Lost): Promise<void> {
  const active = `SELECT 1 FROM signing_keys WHERE tenant_id = $1 AND algorithm = $2 AND state = 'active'`;
  for (const algorithm of lost.algorithms) {
    const { rowCount } = await context.database.pool.query(active, [id, algorithm]);
    if (rowCount === 0) await signingKeysOf(context).rotate(id, algorithm, OPERATOR);
  }
}

/**
 * Brings a database that was restored from a backup in line with the log. A tenant's version is
 * raised last, so a run that is cut short leaves it closed, and can be repeated.
 */
export async function reconcile(context: Context, options: Reconciling): Promise<void> {
  await keepUnusedClients(context);
  await endAllConsoleSessions(context);
  await removeAllLinks(context);
  const { byTenant, usersByTenant } = await redoLost(context, options);
  for await (const { id, version, logged } of tenantVersions(context)) {
    await raiseUserVersions(context, id, {
      lost: usersByTenant.get(id),
      author: OPERATOR,
      report: options.report,
    });
    const lost = byTenant.get(id);
    const target = [...(lost?.versions ?? [])].reduce((one, other) => Math.max(one, other), logged);
    if (target > version || options.revokeAll) await reopen(context, options, id, target, lost);
    if (lost) await replaceKeys(context, id, lost);
  }
}
