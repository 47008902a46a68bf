import { freePort, scratchFolder } from '@grantlog/local-stores';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { copyFileSync, existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import pg from 'pg';
import { createTenantOn, runCli, spawnCli, startEmbedded, waitFor } from '../harness/index.ts';
import { postForm, postGraphql } from '../harness/requests.ts';
import { blocksUnder, runBlock } from '../manual/test-helpers/sections.ts';
import { isActive, issue, signIn, verdictOn } from '../stores/test-helpers/tokens.ts';
import { backupIn } from './test-helpers/backup-file.ts';

// One installation is backed up and restored here, so each test builds on those before it.
const GUIDE = 'docs/guides/backup-and-restore.md';
const home = scratchFolder('backup');
const at = (...names) => join(home, ...names);
const jsonAt = (...names) => JSON.parse(readFileSync(at(...names), 'utf8'));
const [plain, withKeys] = [at('grantlog-backup.gz'), at('grantlog-with-keys.gz')];
const follow = (heading, place, env) => runBlock(blocksUnder(GUIDE, heading)[place], env, home);
const refusal = (text) => ({ code: 1, stderr: expect.stringContaining(text) });
let port, running, keys, tenant, api, web, before, after;

const settingsOf = (folder) => ({
  GRANTLOG_DATA_DIR: at(folder),
  GRANTLOG_PORT: port,
  GRANTLOG_MASTER_KEY: '',
  GRANTLOG_OPERATOR_KEY: '',
  GRANTLOG_DEMO: 'true',
});

async function sql(text) {
  const client = new pg.Client(running.databaseUrl);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

const refresh = (token) =>
  verdictOn(tenant, '/token', { grant_type: 'refresh_token', refresh_token: token }, web);
const indexed = () =>
  waitFor(async () => (await tenant.graphql('{ auditIsCurrent }')).data?.auditIsCurrent);

/** Rows whose foreign keys span several tables, and a user whose stored id is not their sub. */
async function addRolesAndGroups() {
  const resource = 'https://api.example';
  const { errors } = await tenant.graphql(`
    mutation {
      createApi(input: { resource: "${resource}", name: "API", scopes: ["read"] }) { __typename }
      createRole(input: { name: "Reader", permissions: [{ scope: "read", resource: "${resource}" }] }) {
        __typename
      }
      importUserBatch(
        input: { users: [{ id: "idp:7", username: "ada", groups: ["Staff"], roles: ["Reader"] }] }
      ) { created }
    }
  `);
  expect(errors).toBeUndefined();
}

beforeAll(async () => {
  port = String(await freePort());
  running = await startEmbedded(settingsOf('first'));
  keys = jsonAt('first/keys.json');
  tenant = await createTenantOn({ url: running.url, ...keys });
  api = await tenant.createClient({ resourceServer: true });
  web = await tenant.createClient({
    grantTypes: ['AUTHORIZATION_CODE', 'REFRESH_TOKEN'],
    redirectUris: ['https://app.example/callback'],
    scopes: ['offline_access'],
    requirePkce: false,
  });
  await addRolesAndGroups();
  before = { token: await issue(tenant, api), ...(await signIn(tenant, web)) };
  await indexed();
});
afterAll(() => running?.stop());

describe('`grantlog backup`', () => {
  test('saves one moment of a server that goes on issuing tokens', async () => {
    let outcome;
    const backup = follow('Back up an embedded installation', 0, settingsOf('first'));
    void backup.then((ended) => (outcome = ended));
    const statuses = new Set();
    while (!outcome) {
      statuses.add((await tenant.post('/token', { grant_type: 'client_credentials' }, api)).status);
    }
    expect(outcome).toMatchObject({ code: 0, stdout: expect.stringMatching(/rows: \d+% \(/) });
    expect(outcome.stdout).toMatch(/NOT hold the master key.*\nKeep a copy of .*keys\.json/);
    expect([[...statuses], statSync(plain).mode & 0o777]).toEqual([[200], 0o600]);

    const { event_log: events, event_log_heads: heads } = backupIn(plain).tables;
    expect(events).toHaveLength(heads.reduce((sum, row) => sum + JSON.parse(row).next_offset, 0));

    await tenant.post('/revoke', { token: before.token }, api);
    const { body } = await refresh(before.refreshToken);
    // A token of a later epoch than the restore will reach.
    for (let i = 0; i < 3; i++) {
      const { errors } = await tenant.graphql('mutation { revokeTenantTokens { __typename } }');
      expect(errors).toBeUndefined();
    }
    after = { token: await issue(tenant, api), refreshToken: body.refresh_token };
  });

  test('leaves out every key and credential', () => {
    const demo = jsonAt('first/demo.json');
    const secrets = [keys.masterKey, keys.operatorKey, demo.apiKey, demo.user.password];
    secrets.push(tenant.apiKey, api.secret, before.token, before.refreshToken);
    const { text } = backupIn(plain);
    expect(secrets.filter((secret) => text.includes(secret))).toEqual([]);
  });

  test('replaces no file', async () => {
    expect(await runCli(['backup', plain], settingsOf('first'))).toMatchObject(refusal('exists'));
  });

  test('puts in no master key that would not open the data', async () => {
    const env = { ...settingsOf('first'), GRANTLOG_MASTER_KEY: 'w'.repeat(32) };
    const outcome = await runCli(['backup', '--with-keys', withKeys], env);
    expect(outcome).toMatchObject(refusal('has the master key of this data'));
  });

  test.each(['backup', 'restore'])("%s points a cluster to the manual's route", async (name) => {
    const env = { GRANTLOG_DATABASE_URL: running.databaseUrl, ...settingsOf('first') };
    expect(await runCli([name, at('cluster.gz')], env)).toMatchObject(refusal(GUIDE));
  });
});

describe('`grantlog restore` writes nothing', () => {
  test('over an installation', async () => {
    const outcome = await runCli(['restore', plain], settingsOf('first'));
    expect(outcome).toMatchObject(refusal('holds an installation'));
    expect(await isActive(tenant, api, after.token)).toBe(true);
  });

  const newer = () => gzipSync(backupIn(plain).text.replace('"0001_', '"9999_later","0001_'));
  test.each([
    ['without the master key', () => readFileSync(plain), '', 'does not hold its master key'],
    ['under another master key', () => readFileSync(plain), 'w'.repeat(32), 'does not open'],
    ['from a file that is truncated', () => readFileSync(plain).subarray(0, -5), null, 'truncated'],
    ['from a backup of a later release', newer, null, 'newer release'],
  ])('%s', async (_, bytes, masterKey, message) => {
    writeFileSync(at('tried.gz'), bytes());
    const env = { ...settingsOf('none'), GRANTLOG_MASTER_KEY: masterKey ?? keys.masterKey };
    expect(await runCli(['restore', at('tried.gz')], env)).toMatchObject(refusal(message));
    expect(existsSync(at('none'))).toBe(false);
  });
});

describe('a backup with its keys, of a stopped folder', () => {
  test('has every table, also one that the command has never heard of', async () => {
    await sql(`CREATE TABLE added (id bigserial, tenant_id text REFERENCES tenants);
      INSERT INTO added (tenant_id) SELECT '${tenant.id}' FROM generate_series(1, 2500)`);
    const all = await sql(`SELECT tablename AS name FROM pg_tables
      WHERE schemaname = 'public' AND tablename !~ '^(_prisma|audit_events_2)'`);
    await running.stop();

    const outcome = await follow('Back up an embedded installation', 1, settingsOf('first'));
    expect(outcome).toMatchObject({ code: 0, stdout: expect.stringContaining('holds the master') });
    const { header, tables } = backupIn(withKeys);
    expect(Object.keys(tables).sort()).toEqual(all.map(({ name }) => name).sort());
    expect(new Set(tables.added).size).toBe(2500);
    expect(header.sequences).toContainEqual({ name: 'added_id_seq', value: '2500' });
  });

  test('is restored by itself, with every row as it was', async () => {
    const restored = await runCli(['restore', withKeys], settingsOf('whole'));
    expect(restored).toMatchObject({ code: 0, stdout: expect.stringContaining('table added') });
    for (const name of ['keys.json', 'demo.json']) {
      expect(jsonAt('whole', name)).toEqual(jsonAt('first', name));
    }

    await runCli(['backup', at('again.gz')], settingsOf('whole'));
    const [one, other] = [backupIn(withKeys), backupIn(at('again.gz'))];
    const byRevoking = { tenants: 0, event_log: 0, event_log_heads: 0, outbox: 0, added: 0 };
    // A restore ends console sessions, and notes its time so that no earlier TOTP code works again.
    const ended = { console_sessions: [], reconciliations: [expect.any(String)] };
    expect(one.tables.console_sessions).not.toEqual([]);
    expect({ ...other.tables, ...byRevoking }).toEqual({ ...one.tables, ...byRevoking, ...ended });
    expect(other.tables.event_log).toEqual(expect.arrayContaining(one.tables.event_log));
    for (const name of ['audit_events', 'role_permissions', 'group_members', 'user_roles']) {
      expect(one.tables[name]).not.toEqual([]);
    }
    const salts = ({ tables }) => tables.tenants.map((row) => JSON.parse(row).sub_salt).sort();
    expect(salts(other)).toEqual(salts(one));
    expect(other.header.partitions).toEqual(one.header.partitions);
    const auditKeys = ({ header }) => header.sequences.find(({ name }) => /audit_heads/.test(name));
    expect(auditKeys(other).value).toBe(auditKeys(one).value);
  });
});

describe('a restore of the earlier backup, beside a saved keys.json', () => {
  test('cannot be started if it is killed before it has revoked the tokens', async () => {
    mkdirSync(at('second'));
    copyFileSync(at('first/keys.json'), at('second/keys.json'));
    const { child, exited, stdout } = spawnCli(['restore', plain], settingsOf('second'));
    child.stdout.on('data', () => stdout().includes('Loading rows') && child.kill('SIGKILL'));
    expect((await exited).code).toBeNull();
    expect(await runCli(['start'], settingsOf('second'))).toMatchObject(refusal('not finished'));
  });

  test('can be repeated, and says what it cannot know', async () => {
    const { code, stdout } = await follow(
      'Restore an embedded installation',
      0,
      settingsOf('second'),
    );
    const { createdAt } = backupIn(plain).header;
    expect([code, stdout]).toEqual([0, expect.stringContaining(`changed after ${createdAt}`)]);
  });

  test('has no token active from before or after the backup, and issues new ones', async () => {
    running = await startEmbedded(settingsOf('second'));
    for (const { token, refreshToken } of [before, after]) {
      expect(await isActive(tenant, api, token)).toBe(false);
      expect((await refresh(refreshToken)).body.error).toBe('invalid_grant');
    }
    expect(await isActive(tenant, api, await issue(tenant, api))).toBe(true);
    expect((await refresh((await signIn(tenant, web)).refreshToken)).status).toBe(200);
  });

  test('goes on with its audit trail, with no gap in its log and nothing for doctor to say', async () => {
    await indexed();
    const query = `{ auditEvents(filter: { types: ["grantlog.tenant.created.v1", "grantlog.tenant.revoked.v1"] }) { edges { node { type } } } }`;
    expect(JSON.stringify(await tenant.graphql(query)).match(/tenant\.\w+/g)).toEqual([
      'tenant.revoked',
      'tenant.created',
    ]);
    const { stdout } = await runCli(['doctor'], settingsOf('second'));
    expect(stdout).toContain('No problem found');
    expect(stdout).not.toMatch(/^warning (?!Data folder)/m);
    expect(running.output()).not.toMatch(/has a gap|demo tenant"/);
    await running.stop();
  });
});

// The file was written from the first release, running on Postgres 15. Never write it anew.
test('a backup from an earlier release and an earlier Postgres opens, under a new master key', async () => {
  const text = readFileSync(new URL('test-helpers/backup-v1.jsonl', import.meta.url));
  writeFileSync(at('old.gz'), gzipSync(text));
  const { postgres, migrations, demo, keys: oldKeys } = backupIn(at('old.gz')).header;
  expect([postgres, migrations.length]).toEqual([expect.stringMatching(/^15\./), 3]);
  const env = { ...settingsOf('old'), GRANTLOG_MASTER_KEY: 'n'.repeat(32) };
  expect(await runCli(['restore', at('old.gz')], env)).toMatchObject({ code: 0 });
  expect(readFileSync(at('old/keys.json'), 'utf8')).not.toMatch(/masterKey/i);

  running = await startEmbedded(env);
  const post = (path, ...rest) => postForm(`${running.url}/t/demo${path}`, ...rest);
  const token = await issue({ post }, demo.service);
  expect(await isActive({ post }, demo.resourceServer, token)).toBe(true);
  const ask = async (key, query) => (await postGraphql(running.url, key, query)).data;
  expect(await ask(demo.apiKey, '{ users { nodes { email } } }')).toEqual({
    users: { nodes: [{ email: demo.user.email }] },
  });
  expect(await ask(oldKeys.operatorKey, '{ tenants { nodes { slug } } }')).toEqual({
    tenants: { nodes: [{ slug: 'demo' }] },
  });
  expect(running.output()).not.toMatch(/has a gap/);
});
