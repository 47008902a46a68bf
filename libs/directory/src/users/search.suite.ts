import { loginKey } from '@grantlog/accounts';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { containing, pageOf } from '../paging.ts';
import { indexOlderUsers, searchQueries } from './search.ts';

export function searchSuite({ replica, newTenant, newUser, drain, by }) {
  async function setUp(users) {
    const { directory, context } = replica({ limits: { maxUsers: 9999 } });
    const { id } = await newTenant(directory);
    await directory.users.importBatch(id, { users, dryRun: false }, by);
    await drain(directory);
    const search = (text, page = { limit: 1000 }, disabled = undefined) =>
      directory.users.list(id, page, { search: text, disabled });
    return { directory, context, pool: context.database.pool, id, search };
  }

  test('a search finds just what comparing every row finds', async () => {
    const unit = fc.constantFrom(...'abAB %_\\.éÉİıßΣςσ王伟ＡK', '😀');
    const text = (maxLength) => fc.string({ unit, minLength: 1, maxLength });
    const user = fc.record({ username: text(12), name: text(12), disabled: fc.boolean() });
    const users = fc.sample(user, { seed: 1, numRuns: 300 });
    const { context, id, search } = await setUp(users);
    await setUp(users);
    const prisma = await context.database.prisma();
    let hits = 0;
    const agrees = fc.asyncProperty(
      text(4),
      fc.constantFrom(undefined, true),
      async (part, disabled) => {
        const key = containing(loginKey(part));
        const OR = [{ emailKey: key }, { usernameKey: key }, { name: containing(part) }];
        const all = await prisma.user.findMany(
          pageOf({ tenantId: id, disabled, OR }, { limit: 999 }),
        );
        const first = await search(part, { limit: 2 }, disabled);
        const rest = await search(part, { limit: 999, after: first.at(-1)?.position }, disabled);
        expect([...first, ...rest].map((each) => each.id)).toEqual(all.map((each) => each.id));
        hits += Math.sign(all.length);
      },
    );
    await fc.assert(agrees, { seed: 2, numRuns: 80 });
    expect(hits).toBeGreaterThan(30);
  });

  test.each(['LOVELACE', '王伟'])('a search for %s reads only its matches', async (text) => {
    const others = Array.from({ length: 1000 }, (_, index) => ({ username: `user${index}` }));
    const { directory, pool, id } = await setUp(others);
    await newUser(directory, id, { name: 'Ada Lovelace 王伟' });
    const { whole } = searchQueries(id, { text, limit: 50, disabled: undefined });
    const { rows } = await pool.query(`EXPLAIN ANALYZE ${whole.text}`, whole.values);
    const plan = rows.map((row) => row['QUERY PLAN']).join('\n');
    expect(plan).toMatch(/Bitmap Index Scan on users_search_idx .* rows=1(\.00)? /);
    expect(plan).not.toMatch(/Filter:.*search_grams/);
  });

  test('users from before the index are found before and after they are added to it', async () => {
    const users = Array.from({ length: 600 }, (_, index) => ({ username: `older${index}.` }));
    const { context, pool, id, search } = await setUp(users);
    const where = `WHERE tenant_id = '${id}'`;
    await pool.query(`UPDATE users SET search_indexed = false ${where}`);
    expect(await search('der599.')).toHaveLength(1);
    await indexOlderUsers(context, new AbortController().signal);
    expect((await pool.query(`SELECT FROM users ${where} AND NOT search_indexed`)).rowCount).toBe(
      0,
    );
    expect(await search('der599.')).toHaveLength(1);
    // A replica of the first release writes only the columns that it knows.
    await pool.query(`UPDATE users SET name = 'Renamed' ${where} AND username = 'older7.'`);
    expect(await search('renamed')).toHaveLength(1);
  });
}
