import { randomUUID } from 'node:crypto';
import { randomSecret } from '@grantlog/keys';
import { afterEach, expect, jest, test } from '@jest/globals';

export function lookupsSuite({ replica, newTenant, by }) {
  afterEach(() => void jest.restoreAllMocks());
  const many = (make) => Promise.all(Array.from({ length: 3000 }, make));

  test('3000 different unknown slugs share a query with a known one, which is found', async () => {
    const { directory, context } = replica();
    const { id, slug } = await newTenant(directory);
    const query = jest.spyOn(context.database.pool, 'query');
    const [wrong, odd, right] = await Promise.all([
      many(() => directory.loadTenant(randomUUID())),
      directory.loadTenant('\0"{,'),
      directory.loadTenant(slug),
    ]);
    expect(new Set([...wrong, odd])).toEqual(new Set([undefined]));
    expect(right.id).toBe(id);
    expect(query).toHaveBeenCalledTimes(1);
  });

  test('3000 different wrong API keys share a query with two right ones', async () => {
    const { directory, context } = replica();
    const tenants = [await newTenant(directory), await newTenant(directory)];
    const query = jest.spyOn(context.database.pool, 'query');
    const [wrong, ...right] = await Promise.all([
      many(() => directory.apiKeys.authenticate(randomSecret('apiKey'))),
      ...tenants.map(({ apiKey }) => directory.apiKeys.authenticate(apiKey)),
    ]);
    expect(new Set(wrong)).toEqual(new Set([undefined]));
    expect(right.map(({ tenant }) => tenant.id)).toEqual(tenants.map(({ id }) => id));
    expect(query).toHaveBeenCalledTimes(1);
  });

  test("made-up client ids in one tenant do not queue in front of another's", async () => {
    const { directory, context } = replica();
    const query = jest.spyOn(context.database.pool, 'query');
    const flood = Array.from({ length: 50 }, () => directory.loadClient('busy', randomUUID()));
    await Promise.all([...flood, directory.loadClient('quiet', 'app')]);
    expect(query.mock.calls.findIndex(([, [tenantId]]) => tenantId === 'quiet')).toBe(3);
  });

  test("another replica's change counts from the next look-up", async () => {
    const [{ directory }, { directory: other }] = [replica(), replica()];
    const slug = randomUUID();
    expect(await other.loadTenant(slug)).toBeUndefined();
    const { id, apiKey } = await newTenant(directory, { slug });
    expect(await other.loadTenant(slug)).toMatchObject({ id });
    const key = await other.apiKeys.authenticate(apiKey);
    await directory.apiKeys.revoke(id, key.id, by);
    expect(await other.apiKeys.authenticate(apiKey)).toBeUndefined();
  });

  test('a tenant that cannot be decrypted does not fail those that share its query', async () => {
    const { directory, context } = replica();
    const [broken, sound] = [await newTenant(directory), await newTenant(directory)];
    const damage = "UPDATE tenants SET sealed_secret = 'damaged' WHERE id = $1";
    await context.database.pool.query(damage, [broken.id]);
    const loads = await Promise.allSettled(
      [broken, sound].map(({ slug }) => directory.loadTenant(slug)),
    );
    await directory.tenants.delete(broken.id, by);
    expect(loads.map(({ status }) => status)).toEqual(['rejected', 'fulfilled']);
  });
}
