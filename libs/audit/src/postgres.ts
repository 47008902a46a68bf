import type { Database } from '@grantlog/database';
import type { PoolClient } from 'pg';

export type Pool = Database['pool'];
export type Connection = PoolClient;

/** Commits when `work` resolves. */
export async function inTransaction<T>(
  pool: Pool,
  work: (connection: Connection) => Promise<T>,
): Promise<T> {
  const connection = await pool.connect();
  let committed = false;
  try {
    await connection.query('BEGIN');
    const result = await work(connection);
    await connection.query('COMMIT');
    committed = true;
    return result;
  } finally {
    // Closing is the one rollback that also works in the middle of a COPY.
    connection.release(!committed);
  }
}

/** Collects the values of a statement that is put together from parts. */
export class Placeholders {
  readonly values: unknown[] = [];

  /** The `$n` that stands for the value. */
  of(value: unknown): string {
    return `$${this.values.push(value)}`;
  }

  /** A condition for each column that is given a value. */
  equalities(columns: Record<string, string | undefined>): string[] {
    return Object.entries(columns)
      .filter(([, value]) => value !== undefined)
      .map(([column, value]) => `${column} = ${this.of(value)}`);
  }
}

/** Whether Postgres takes the text as a key of an index. */
export function isStorableKey(text: string): boolean {
  return text.length <= 500 && text.isWellFormed() && !text.includes('\0');
}
