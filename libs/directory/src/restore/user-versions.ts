import type { Transaction } from '@grantlog/database';
import { GROUP_TIES, ROLE_TIES } from '../access/membership-writes.ts';
import { commit, type Emit } from '../commit.ts';
import type { Author, Context } from '../context.ts';
import type { LostVersions, Report } from './lost-changes.ts';
import { doubtFactors } from './lost-factors.ts';

const PAGE = 500;

interface Outdated {
  id: string;
  /** The highest version that the log or token state has. */
  target: number;
  /** Whether token state or the log shows a change whose event is missing. */
  unknown: boolean;
}

async function* outdatedUsers(
  context: Context,
  tenantId: string,
  lost: LostVersions | undefined,
): AsyncGenerator<Outdated[]> {
  for (let after: string | undefined = ''; after !== undefined;) {
    const { rows }: { rows: { id: string; version: number }[] } = await context.database.pool.query(
      'SELECT id, version FROM users WHERE tenant_id = $1 AND id > $2 ORDER BY id LIMIT $3',
      [tenantId, after, PAGE],
    );
    if (rows.length === 0) return;
    const inState = await context.loggedUserVersions(
      tenantId,
      rows.map(({ id }) => id),
    );
    yield rows.flatMap(({ id, version }, index) => {
      const known = [...(lost?.get(id) ?? [])].filter((one) => one > version);
      const target = known.reduce((one, other) => Math.max(one, other), inState[index] ?? 0);
      // Versions count up by one, so a gap is a change that no one can know.
      return target > version ? [{ id, target, unknown: known.length < target - version }] : [];
    });
    after = rows[PAGE - 1]?.id;
  }
}

/** Returns what the user had, in words for the operator. */
async function takeEverything(
  tx: Transaction,
  emit: Emit,
  { tenantId, ...user }: { tenantId: string; userId: string; userVersion: number },
): Promise<string[]> {
  const had: string[] = [];
  for (const [kind, { table, column, removed }] of [
    ['group', GROUP_TIES],
    ['role', ROLE_TIES],
  ] as const) {
    const rows = await tx.$queryRawUnsafe<{ id: string }[]>(
      `DELETE FROM ${table} WHERE tenant_id = $1 AND user_id = $2 RETURNING ${column} AS id`,
      tenantId,
      user.userId,
    );
    const ids = [...new Set(rows.map(({ id }) => id))];
    if (ids.length > 0) emit(removed(ids, user));
    had.push(...ids.map((id) => `${kind} ${id}`));
  }
  return had;
}

/**
 * Takes each user of a tenant past their version in the log and in token state, so that no
 * replica's copy from before the restore counts as current. A change that nobody knows may have
 * been a removal, so that user loses their groups and roles.
 */
export async function raiseUserVersions(
  context: Context,
  tenantId: string,
  { lost, author, report }: { lost: LostVersions | undefined; author: Author; report: Report },
): Promise<void> {
  for await (const users of outdatedUsers(context, tenantId, lost)) {
    if (users.length === 0) continue;
    await commit(context, tenantId, author, async (tx, emit) => {
      for (const { id, target, unknown } of users) {
        const userVersion = target + 1;
        // With services running, the row may have caught up since it was read.
        const where = { tenantId, id, version: { lt: target } };
        const { count } = await tx.user.updateMany({ where, data: { version: userVersion } });
        if (count === 0) continue;
        emit({ type: 'grantlog.user.updated.v1', data: { userId: id, changed: [], userVersion } });
        if (!unknown) continue;
        const doubt = await doubtFactors(tx, tenantId, id);
        if (doubt) report(tenantId, `user ${id}: ${doubt}`);
        const had = await takeEverything(tx, emit, { tenantId, userId: id, userVersion });
        if (had.length === 0) continue;
        report(
          tenantId,
          `user ${id}: lost ${had.join(', ')}, because the log lacks a change to them`,
        );
      }
    });
  }
}
