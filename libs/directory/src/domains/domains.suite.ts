import { randomUUID } from 'node:crypto';
import { beforeEach, expect, test } from '@jest/globals';

const newName = () => `d-${randomUUID()}.example.com`;

export function domainsSuite({ by, replica, newTenant }) {
  let directory, stores, pool, id;

  async function claim(tenantId, name) {
    const { recordValue } = await directory.domains.add(tenantId, name, by);
    return () => directory.domains.check(tenantId, name, { values: [recordValue] }, by);
  }
  const prove = async (tenantId, name) => (await claim(tenantId, name))();

  beforeEach(async () => {
    const made = replica({ limits: { publicUrl: 'https://id.example.com:8443' } });
    ({ directory, stores } = made);
    pool = made.context.database.pool;
    ({ id } = await newTenant(directory));
  });

  test("the server's own host, a repeat and an eleventh domain are refused", async () => {
    const add = (name) => directory.domains.add(id, name, by);
    await expect(add('ID.example.com')).rejects.toThrow("server's own host");
    for (let count = 0; count < 10; count += 1) await add(`d${count}.example.com`);
    await expect(add('d0.example.com')).rejects.toThrow('already in use');
    await expect(add('d10.example.com')).rejects.toThrow('quota of 10 domains');
  });

  test('of two tenants that prove a domain at once, one gets it', async () => {
    const name = newName();
    const proofs = [await claim(id, name), await claim((await newTenant(directory)).id, name)];
    const checked = await Promise.all(proofs.map((proof) => proof()));
    expect(checked.map(({ lastCheck }) => lastCheck.problem).sort()).toEqual(['in_use', undefined]);
  });

  test('the record of an earlier claim proves nothing, and any bytes in a record can be kept', async () => {
    const name = newName();
    const earlier = await claim(id, name);
    await directory.domains.remove(id, name, by);
    await claim(id, name);
    expect((await earlier()).lastCheck.problem).toBe('wrong_value');
    const values = Array(50).fill(`\0\ud800${'x'.repeat(999)}`);
    const { seenValues } = (await directory.domains.check(id, name, { values }, by)).lastCheck;
    expect(seenValues).toEqual(Array(10).fill(`\uFFFD\uFFFD${'x'.repeat(253)}`));
  });

  test.each(['forwards', 'backwards'])(
    'a restore, with the log read %s, undoes no move, removal or reservation',
    async (order) => {
      const [left, kept, later] = [newName(), newName(), newName()];
      await prove(id, left);
      await prove(id, kept);
      await directory.domains.moveIssuer(id, left, by);
      const backup = [];
      for (const [table, column] of [
        ['tenants', 'id'],
        ['domains', 'tenant_id'],
      ]) {
        const sql = `SELECT json_agg(one)::text AS json FROM ${table} one WHERE ${column} = $1`;
        backup.push([table, (await pool.query(sql, [id])).rows[0].json]);
      }
      await directory.domains.moveIssuer(id, kept, by);
      await directory.domains.remove(id, left, by);
      await prove(id, later);

      await pool.query('DELETE FROM tenants WHERE id = $1', [id]);
      await pool.query('DELETE FROM used_domains WHERE name = $1', [later]);
      for (const [table, json] of backup) {
        const rows = `json_populate_recordset(NULL::${table}, $1)`;
        await pool.query(`INSERT INTO ${table} SELECT * FROM ${rows}`, [json]);
      }
      const log = order === 'forwards' ? [...stores.applied] : stores.applied.toReversed();
      await directory.reconcile({
        async readLog(take) {
          for (const event of log) await take(event);
        },
        revokeAll: false,
        report: () => undefined,
      });

      expect(await directory.domains.list(id)).toMatchObject([{ name: kept, isIssuer: true }]);
      const rival = await prove((await newTenant(directory)).id, later);
      expect(rival.lastCheck.problem).toBe('in_use');
    },
  );
}
