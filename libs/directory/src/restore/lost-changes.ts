import type { GrantlogEvent } from '@grantlog/events';
import type { PoolClient } from 'pg';
import { RESERVE_DOMAIN } from '../domains/verification.ts';
import { keepUsedSlugs } from '../tenants/used-slugs.ts';
import { factorRedosOf, LostFactors } from './lost-factors.ts';
import { accessRedosOf } from './redo-access.ts';
import { redoOf, type Redo } from './redo.ts';

export type Report = (tenantId: string, note: string) => void;

/** What the log has of one tenant beyond the database. */
export interface Lost {
  versions: Set<number>;
  /** Of the signing keys that were revoked. */
  algorithms: Set<string>;
  /** The versions at which the tenant's secret was replaced. */
  rotations: Set<number>;
}

/** By user, the versions that the log has beyond the database. */
export type LostVersions = Map<string, Set<number>>;

/** Holds the log's events against the database, and does again what took access away. */
export class LostChanges {
  readonly byTenant = new Map<string, Lost>();
  readonly usersByTenant = new Map<string, LostVersions>();
  readonly #connection: PoolClient;
  readonly #report: Report;
  readonly #factors: LostFactors;
  readonly #versions = new Map<string, number | undefined>();
  readonly #userEpochs: [tenantId: string, userId: string, epoch: number][] = [];
  readonly #created = new Map<string, string>();
  readonly #deleted = new Set<string>();

  constructor(connection: PoolClient, report: Report) {
    this.#connection = connection;
    this.#report = report;
    this.#factors = new LostFactors(connection);
  }

  async take(event: GrantlogEvent): Promise<void> {
    const { tenantid: tenantId, type, data } = event;
    const version = await this.#versionOf(tenantId);
    if (type === 'grantlog.domain.verified.v1' && data.configVersion > (version ?? 0)) {
      // Apps may trust an issuer at this domain, whatever the backup knows of it.
      await this.#connection.query(RESERVE_DOMAIN, [data.domain, tenantId]);
    }
    if (version === undefined) {
      if (type === 'grantlog.tenant.created.v1') this.#created.set(tenantId, data.slug);
      if (type === 'grantlog.tenant.deleted.v1') this.#deleted.add(tenantId);
      return;
    }
    const redo = redoOf(event);
    if ('configVersion' in data) {
      if (data.configVersion <= version) return;
      const lost = this.byTenant.get(tenantId) ?? {
        versions: new Set(),
        algorithms: new Set(),
        rotations: new Set(),
      };
      this.byTenant.set(tenantId, lost);
      lost.versions.add(data.configVersion);
      if (type === 'grantlog.key.revoked.v1') lost.algorithms.add(data.algorithm);
      if (type === 'grantlog.tenant.rotated.v1') lost.rotations.add(data.configVersion);
      else if (!redo) this.#report(tenantId, `lost: ${type} of ${event.time}, event ${event.id}`);
    }
    await this.#factors.take(event);
    let tookAccess = false;
    for (const one of [...accessRedosOf(event), ...factorRedosOf(event)])
      tookAccess = (await this.#run(tenantId, one)) || tookAccess;
    if ('userVersion' in data && data.userVersion !== undefined) {
      await this.#noteUserVersion(tenantId, data.userId, data.userVersion, tookAccess);
    }
    if (!redo || !(await this.#run(tenantId, redo))) return;
    if ('userEpoch' in data && data.userEpoch !== undefined) {
      this.#userEpochs.push([tenantId, data.userId, data.userEpoch]);
    }
  }

  async finish(): Promise<void> {
    const raise = 'UPDATE users SET epoch = greatest(epoch, $3) WHERE tenant_id = $1 AND id = $2';
    for (const values of this.#userEpochs) await this.#connection.query(raise, values);
    await this.#factors.finish(this.#report);
    await keepUsedSlugs(this.#connection, [...this.#created.values()]);
    for (const [tenantId, slug] of this.#created) {
      if (!this.#deleted.has(tenantId)) this.#report(tenantId, `lost: the whole tenant ${slug}`);
    }
  }

  /** Whether it changed anything. */
  async #run(tenantId: string, { sql, values, note }: Redo): Promise<boolean> {
    const { rowCount } = await this.#connection.query(sql, [tenantId, ...values]);
    if (rowCount) this.#report(tenantId, note);
    return Boolean(rowCount);
  }

  async #noteUserVersion(
    tenantId: string,
    userId: string,
    logged: number,
    tookAccess: boolean,
  ): Promise<void> {
    const { rows } = await this.#connection.query<{ version: number }>(
      'SELECT version FROM users WHERE tenant_id = $1 AND id = $2',
      [tenantId, userId],
    );
    const stored = rows[0]?.version;
    // Changes since the restore may have counted the row up to the log. It must rise all the same.
    if (stored === undefined || (logged <= stored && !tookAccess)) return;
    const users = this.usersByTenant.get(tenantId) ?? new Map<string, Set<number>>();
    this.usersByTenant.set(tenantId, users);
    users.set(userId, (users.get(userId) ?? new Set<number>()).add(Math.max(logged, stored + 1)));
  }

  async #versionOf(tenantId: string): Promise<number | undefined> {
    if (!this.#versions.has(tenantId)) {
      const { rows } = await this.#connection.query<{ version: number }>(
        'SELECT version FROM tenants WHERE id = $1',
        [tenantId],
      );
      this.#versions.set(tenantId, rows[0]?.version);
    }
    return this.#versions.get(tenantId);
  }
}
