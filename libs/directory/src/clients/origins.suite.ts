import { afterEach, expect, jest, test } from '@jest/globals';

export function originsSuite({ replica, newTenant, newClient, by }) {
  afterEach(() => void jest.restoreAllMocks());
  const APP = 'https://app.example.com';

  async function setUp() {
    const { directory, context } = replica();
    const { id } = await newTenant(directory);
    const { client } = await newClient(directory, id, { allowedOrigins: [APP] });
    return { directory, pool: context.database.pool, id, client };
  }

  test("an origin is allowed in its client's tenant alone, while the client is enabled", async () => {
    const { directory, id, client } = await setUp();
    const other = await newTenant(directory);
    expect(await directory.allowsOrigin(id, APP)).toBe(true);
    expect(await directory.allowsOrigin(other.id, APP)).toBe(false);
    await directory.clients.disable(id, client.id, by);
    expect(await directory.allowsOrigin(id, APP)).toBe(false);
  });

  test('3000 made-up origins share a query with a known one', async () => {
    const { directory, pool, id } = await setUp();
    const query = jest.spyOn(pool, 'query');
    const madeUp = Array.from({ length: 3000 }, (_, index) => `https://${index}.example.com`);
    const [known, ...unknown] = await Promise.all(
      [APP, '\0"{,', ...madeUp].map((origin) => directory.allowsOrigin(id, origin)),
    );
    expect([known, new Set(unknown)]).toEqual([true, new Set([false])]);
    expect(query).toHaveBeenCalledTimes(1);
  });

  test('an unknown origin reads none of 10,000 clients', async () => {
    const { directory, pool, id } = await setUp();
    await pool.query(
      `INSERT INTO clients (tenant_id, id, settings, origins, source, epoch, created_version, created_at, updated_at)
       SELECT $1, n, '{}', ARRAY['https://' || n || '.example.com'], 'tenant', 1, 1, now(), now()
       FROM generate_series(1, 10000) AS n`,
      [id],
    );
    expect(await directory.allowsOrigin(id, 'https://9999.example.com')).toBe(true);
    const query = jest.spyOn(pool, 'query');
    expect(await directory.allowsOrigin(id, 'https://unknown.example.com')).toBe(false);
    const [text, values] = query.mock.calls[0];
    const plan = async () =>
      JSON.stringify((await pool.query(`EXPLAIN ANALYZE ${text}`, values)).rows);
    const READS_NOTHING = /Bitmap Index Scan on clients_origins_idx [^"]* rows=0(\.00)? /;
    expect(await plan()).toMatch(READS_NOTHING);
    await pool.query('ANALYZE clients');
    expect(await plan()).toMatch(READS_NOTHING);
    await directory.tenants.delete(id, by);
  });
}
