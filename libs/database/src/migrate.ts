import { hash, randomUUID } from 'node:crypto';
import type pg from 'pg';
import { connectDatabase, type Database } from './database.ts';
import { migrations } from './generated/migrations.ts';
import type { PoolOptions } from './pool.ts';
import { advisoryKey } from './schema.ts';
import { requireSuitable, UnsuitableDatabaseError } from './suitability.ts';

export class NewerDatabaseError extends Error {
  override readonly name = 'NewerDatabaseError';
}

// The table that Prisma's own command keeps, so that either can take over from the other.
const CREATE_HISTORY = `
  CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id VARCHAR(36) PRIMARY KEY,
    checksum VARCHAR(64) NOT NULL,
    finished_at TIMESTAMPTZ,
    migration_name VARCHAR(255) NOT NULL,
    logs TEXT,
    rolled_back_at TIMESTAMPTZ,
    started_at TIMESTAMPTZ NOT NULL DEFAULT now(),
    applied_steps_count INTEGER NOT NULL DEFAULT 0
  )`;

const BACKFILL_DUE = `SELECT FROM pending_backfills WHERE name = 'sign_ins'`;
// The row goes only with the work, so a run that is cut short leaves both to the next.
const BACKFILL = `
  WITH due AS (DELETE FROM pending_backfills WHERE name = 'sign_ins' RETURNING name)
  SELECT backfill_sign_ins() FROM due`;

/** Throws a `NewerDatabaseError` unless this release has every one of the migrations. */
export function requireKnownMigrations(names: readonly string[], holder: string): void {
  const unknown = names.find((name) => !migrations.some((known) => known.name === name));
  if (unknown === undefined) return;
  throw new NewerDatabaseError(
    `${holder} belongs to a newer release of Grantlog: it has the migration ${unknown}. Run that release or a later one.`,
  );
}

export async function appliedMigrations(connection: pg.Pool | pg.PoolClient): Promise<string[]> {
  const history = await connection.query(
    "SELECT 1 WHERE to_regclass(quote_ident(current_schema()) || '._prisma_migrations') NOTNULL",
  );
  if (history.rowCount === 0) return [];
  const { rows } = await connection.query<{ name: string }>(
    'SELECT migration_name AS name FROM _prisma_migrations WHERE finished_at IS NOT NULL',
  );
  const names = rows.map(({ name }) => name);
  const foreign = names.find((name) => !/^\d{4}_/.test(name));
  if (foreign !== undefined) {
    throw new UnsuitableDatabaseError(
      `The schema belongs to another program, whose migration ${foreign} is in _prisma_migrations. Give Grantlog a schema of its own, with ?schema= in the URL`,
    );
  }
  requireKnownMigrations(names, 'The database');
  return names;
}

/** The migrations that the database lacks. Throws a `NewerDatabaseError` if it has unknown ones. */
export async function pendingMigrations({ pool }: Pick<Database, 'pool'>): Promise<string[]> {
  const applied = await appliedMigrations(pool);
  return migrations.map(({ name }) => name).filter((name) => !applied.includes(name));
}

async function applyPending(connection: pg.PoolClient, only?: string[]): Promise<string[]> {
  const { Umzug } = await import('umzug');
  const umzug = new Umzug({
    logger: undefined,
    migrations: migrations.map(({ name, sql }) => ({ name, up: () => connection.query(sql) })),
    storage: {
      executed: () => appliedMigrations(connection),
      async logMigration({ name }) {
        const sql = migrations.find((migration) => migration.name === name)?.sql ?? '';
        await connection.query(
          `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
           VALUES ($1, $2, $3, now(), 1)`,
          [randomUUID(), hash('sha256', sql), name],
        );
      },
      unlogMigration: () => Promise.reject(new Error('Migrations only go forward')),
    },
  });
  return (await umzug.up(only && { migrations: only })).map(({ name }) => name);
}

/**
 * Applies the pending migrations, all or none, and returns their names. Any number of processes
 * may call it at once. It has a connection of its own, with no time limit on a statement.
 */
export async function migrate(
  options: Pick<PoolOptions, 'url' | 'ca' | 'logger'> & {
    /** Applies just these, in this order and with no backfill, as for the rows of a backup. */
    only?: string[];
  },
): Promise<string[]> {
  const database = connectDatabase({ ...options, maxConnections: 1, statementTimeoutMs: 0 });
  let connection: pg.PoolClient | undefined;
  try {
    await requireSuitable(database, { makesTables: true });
    connection = await database.pool.connect();
    await connection.query('BEGIN');
    await connection.query(`SELECT pg_advisory_xact_lock(${advisoryKey('migrations')})`);
    await connection.query(CREATE_HISTORY);
    const names = await applyPending(connection, options.only);
    await connection.query('COMMIT');
    // It is slow, and running replicas would wait for the migrations' locks all the while.
    const isDue = !options.only && (await connection.query(BACKFILL_DUE)).rowCount !== 0;
    if (isDue) await connection.query(BACKFILL);
    return names;
  } finally {
    connection?.release();
    await database.close();
  }
}
