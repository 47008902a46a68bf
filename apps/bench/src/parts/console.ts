import { createTenantOn, postGraphql } from '@grantlog/e2e/driver';
import pg from 'pg';
import { caughtUp, withCluster } from '../grantlog.ts';
import { atMost, type Findings } from '../report.ts';
import { medianMilliseconds } from '../rounds.ts';

const USERS = 100_000;
const TENANTS = 10_000;
const CLIENTS = 1000;
const BATCH = 5000;
const GOAL_MS = 100;
const MORE = 'pageInfo { hasNextPage endCursor }';
const FIGURES = 'figures { tokens signIns failures }';

/** Copies one row for each `n` from $2 to $3, with some columns changed. */
const copies = (table: string, owner: string, changes: string): string => `
  INSERT INTO ${table} SELECT copy.*
  FROM (SELECT one, created_at FROM ${table} one WHERE ${owner} = $1 ORDER BY 2 LIMIT 1) AS model,
    generate_series($2::int, $3) AS n,
    json_populate_record(model.one, json_build_object(
      'id', md5(n::text), 'created_at', model.created_at + n * interval '1 ms', ${changes})) AS copy`;

const EMAIL = `'user' || n || '@example.com'`;
const COPIES: [count: number, sql: string][] = [
  [
    USERS,
    copies(
      'users',
      'tenant_id',
      `'email', ${EMAIL}, 'email_key', ${EMAIL}, 'name', 'Person ' || n`,
    ),
  ],
  [CLIENTS, copies('clients', 'tenant_id', `'disabled', false`)],
  [TENANTS, copies('tenants', 'id', `'slug', 'company-' || n`)],
];

// As much as a tenant can have: every period that is kept, with as many clients as it takes.
const ROLLUPS = `
  INSERT INTO audit_rollups
  SELECT $1, unit, date_trunc(unit, now() - ago * length, 'UTC'),
    CASE n WHEN 0 THEN '' ELSE md5(n::text) END, 1000000 / (n + 1), 1000, 10
  FROM (VALUES ('hour', interval '1 hour', 47), ('day', interval '24 hours', 91))
      AS kept (unit, length, most),
    generate_series(0, most) AS ago, generate_series(0, 250) AS n`;

const users = (search: string): string =>
  `{ users(first: 25, search: "${search}") { nodes { id name email disabled createdAt lastSignInAt } ${MORE} } }`;
const picker = (list: string, search: string): string =>
  `{ ${list}(first: 20, search: "${search}") { nodes { id name } ${MORE} } }`;
const activity = (range: string): string =>
  `{ activity(range: ${range}) { completeSince series { start ${FIGURES} } busiestClients { clientId ${FIGURES} } } }`;
const tenants = (search: string): string =>
  `{ tenants(first: 25, search: "${search}") { nodes { id slug name suspended userCount } ${MORE} } }`;

const OF_ADMIN = {
  'Users, first page': users(''),
  'Users, search with one match': users('user99999@'),
  'Users, search that all match': users('example'),
  'Users, search with no match': users('nobody'),
  'User picker, one letter that nobody has': picker('users', 'z'),
  'User picker, a name': picker('users', 'Person 777'),
  'Client picker, no match': picker('clients', 'nothing'),
  'Overview, 24 hours': activity('LAST_24_HOURS'),
  'Overview, 30 days': activity('LAST_30_DAYS'),
  'Overview, what needs attention': '{ attention { items { kind message } } }',
};
const OF_OPERATOR = {
  'Tenants, first page': tenants(''),
  'Tenants, search for the last': tenants(`company-${TENANTS}`),
  Health: '{ health { level } }',
};

async function fill(databaseUrl: string, tenantId: string): Promise<void> {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  try {
    for (const [count, sql] of COPIES) {
      for (let from = 1; from <= count; from += BATCH) {
        await client.query(sql, [tenantId, from, Math.min(from + BATCH - 1, count)]);
      }
    }
    await client.query('UPDATE tenants SET user_count = $2 WHERE id = $1', [tenantId, USERS + 1]);
    await client.query(ROLLUPS, [tenantId]);
    await client.query('VACUUM ANALYZE users, clients, tenants, audit_rollups');
  } finally {
    await client.end();
  }
}

/** The console's queries, one at a time through the gateway, on a large installation. */
export function consoleQueries(): Promise<Findings> {
  return withCluster(async (target) => {
    const tenant = await createTenantOn(target, { signingAlgorithms: ['ES256'] });
    await tenant.createUser();
    await tenant.createClient({});
    console.error(`  making ${USERS} users and ${TENANTS} tenants`);
    await fill(target.cluster.databaseUrl, tenant.id);
    await caughtUp(target);

    const goals: Findings['goals'] = [];
    const callers = [
      [tenant.apiKey, OF_ADMIN],
      [target.operatorKey, OF_OPERATOR],
    ] as const;
    for (const [key, queries] of callers) {
      for (const [name, query] of Object.entries(queries)) {
        const ms = await medianMilliseconds(21, async () => {
          const { errors } = await postGraphql(target.url, key, query);
          if (errors) throw new Error(`${name} failed: ${JSON.stringify(errors)}`);
        });
        goals.push(atMost(`${name}, ms`, ms, GOAL_MS));
      }
    }
    return { goals };
  });
}
