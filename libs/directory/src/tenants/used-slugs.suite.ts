import { randomUUID } from 'node:crypto';
import { expect, test } from '@jest/globals';

export function usedSlugsSuite({ by, replica, newTenant }) {
  const signUp = ({ tenants }, slug) =>
    tenants.signUp({ slug, name: 'Acme', signingAlgorithms: ['ES256'] }, by);
  const CONFLICT = { code: 'CONFLICT' };

  test('include that of a tenant which a replica of any release deleted', async () => {
    const { directory, context } = replica();
    const { id, slug } = await newTenant(directory);
    await context.database.pool.query('DELETE FROM tenants WHERE id = $1', [id]);
    await expect(signUp(directory, slug)).rejects.toMatchObject(CONFLICT);
    expect((await newTenant(directory, { slug })).id).not.toBe(id);
  });

  test('are read from the log once after an upgrade, and sign-up waits for that', async () => {
    const { directory, context } = replica();
    const [logged, fresh] = [randomUUID(), randomUUID()];
    await context.database.pool.query(`INSERT INTO pending_backfills VALUES ('used_slugs')`);
    await expect(signUp(directory, fresh)).rejects.toThrow('waits for the projection');
    await directory.tenants.backfillUsedSlugs(async () => [logged]);
    await directory.tenants.backfillUsedSlugs(async () => [fresh]);
    await expect(signUp(directory, logged)).rejects.toMatchObject(CONFLICT);
    expect((await signUp(directory, fresh)).tenant.slug).toBe(fresh);
  });

  test('include that of a tenant which a restored database never had', async () => {
    const { directory } = replica();
    const data = { slug: randomUUID(), configVersion: 1 };
    const readLog = (take) => take({ type: 'grantlog.tenant.created.v1', tenantid: 'lost', data });
    await directory.reconcile({ readLog, revokeAll: false, report: () => {} });
    await expect(signUp(directory, data.slug)).rejects.toMatchObject(CONFLICT);
  });
}
