import { scratchFolder } from '@grantlog/local-stores';
import { expect, test } from '@jest/globals';
import { createCipheriv, randomBytes, scryptSync } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { createTenant, runCli, server, spawnCli, waitFor } from '../harness/index.ts';

const BCRYPT = '$2y$10$rhuIxvEhje.85bLLqJ/g9OBioyTqIwTvax8WXLDKYkk1qMI2iM7Xu';
const BCRYPT_PASSWORD = 'an old passphrase';

const jsonLines = (rows) => rows.map((row) => `${JSON.stringify(row)}\n`).join('');

async function newTenant() {
  const tenant = await createTenant();
  const cwd = scratchFolder('users');
  const env = { GRANTLOG_URL: server.url, GRANTLOG_API_KEY: tenant.apiKey };
  const users = (args, input?, more = {}) =>
    runCli(['users', ...args], { ...env, ...more }, { cwd, input });
  let client;
  return {
    ...tenant,
    cwd,
    env,
    users,
    save: (name, content) => writeFileSync(join(cwd, name), content),
    async listed() {
      const { data } = await tenant.graphql('{ exportUsers { users } }');
      return data.exportUsers.users.toSorted((one, other) => (one.id < other.id ? -1 : 1));
    },
    /** The sub that an app is told, or the error. */
    async signIn(username, password) {
      client ??= await tenant.createClient({ grantTypes: ['PASSWORD'], scopes: ['openid'] });
      const form = { grant_type: 'password', scope: 'openid', username, password };
      const { body } = await tenant.post('/token', form, client);
      if (body.error) return body.error;
      const headers = { authorization: `Bearer ${body.access_token}` };
      return (await (await fetch(`${tenant.issuer}/userinfo`, { headers })).json()).sub;
    },
  };
}

/** Stands before the server. `answer` gives a status in its place, or nothing to let a request by. */
async function withGateway(answer, use) {
  let count = 0;
  const gateway = createServer(async (request, response) => {
    const body = await buffer(request);
    const status = await answer(++count);
    if (status) return response.writeHead(status, { 'retry-after': '0' }).end();
    const { authorization, 'content-type': type } = request.headers;
    const headers = { authorization, 'content-type': type };
    const real = await fetch(`${server.url}/graphql`, { method: 'POST', headers, body });
    response.writeHead(real.status).end(await real.text());
  });
  await once(gateway.listen(0, '127.0.0.1'), 'listening');
  await use({ GRANTLOG_URL: `http://127.0.0.1:${gateway.address().port}` }).finally(() =>
    gateway.close().closeAllConnections(),
  );
}

test('good rows go in, each bad row is named, and a second run adds only what is missing', async () => {
  const tenant = await newTenant();
  const rows = [
    'Id;E-Mail;Username;Password;Password hash;Groups;Roles;Shoe\x1b[2J',
    `auth0|sam@example.com;sam@example.com;;;${BCRYPT};staff;;9`,
    'f:1:2;;kim;a plain password;;;;',
    '3;no-address;;;;;;',
    '4;d@example.com;;;md5-of-a-secret;;;',
    '5;e@example.com;;;;;pilot;',
    '1.23E+17;f@example.com;;;;;;',
  ];
  tenant.save('users.csv', rows.join('\r\n'));
  const first = await tenant.users(['import', 'users.csv']);
  expect(first.code).toBe(1);
  expect(first.stderr.split('\n')).toEqual([
    'users.csv:4: email must be an e-mail address',
    expect.stringMatching(/^users.csv:5: passwordHash /),
    expect.stringMatching(/^users.csv:6: roles/),
    expect.stringMatching(/^users.csv:7: Id is 1.23E\+17/),
    'grantlog: 4 rows could not be imported',
    '',
  ]);
  expect(first.stdout).toContain('Shoe\\u001b[2J (1)');
  expect(first.stdout).toContain('Created 2 users and 1 group. Already there: 0. Bad rows: 4');
  expect(first.stdout + first.stderr).not.toMatch(/secret|rhuIx|a plain/);
  expect(await tenant.signIn('sam@example.com', BCRYPT_PASSWORD)).toBe('auth0|sam@example.com');
  expect(await tenant.signIn('kim', 'a plain password')).toBe('f:1:2');

  const second = await tenant.users(
    ['import', '-'],
    rows.slice(0, 4).join('\n').replace('no-address', 'c@example.com'),
  );
  expect(second).toMatchObject({ code: 0, stderr: '' });
  expect(second.stdout).toContain('Created 1 user and 0 groups. Already there: 2. Bad rows: 0');
});

test("users of Keycloak's export keep their password, sub and groups", async () => {
  const tenant = await newTenant();
  const paths = ['old-realm.json', 'old-users-0.json'].map((name) =>
    fileURLToPath(new URL(`test-helpers/${name}`, import.meta.url)),
  );
  const { code, stdout, stderr } = await tenant.users(['import', ...paths]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout).toContain('service accounts (1)');
  const people = JSON.parse(readFileSync(paths[1], 'utf8')).users.filter(({ email }) => email);
  const listed = await tenant.listed();
  expect(listed).toHaveLength(4);
  for (const { id, username, enabled, groups } of people) {
    expect(await tenant.signIn(username, 'plum-kettle-47-ü')).toBe(enabled ? id : 'invalid_grant');
    expect(listed.find((user) => user.id === id).groups.toSorted()).toEqual(groups.toSorted());
  }
});

test('users of Auth0 and Firebase sign in, with the roles that the tenant has', async () => {
  const tenant = await newTenant();
  await tenant.graphql('mutation { createRole(input: { name: "editor" }) { role { id } } }');
  const app_metadata = { roles: ['editor', 'pilot'] };
  tenant.save(
    'auth0.gz',
    gzipSync(jsonLines([{ user_id: 'auth0|abc', email: 'a@example.com', app_metadata }])),
  );
  tenant.save('hashes', jsonLines([{ _id: { $oid: 'abc' }, passwordHash: BCRYPT }]));
  const [signer, salt] = [randomBytes(64), randomBytes(10)];
  const key = scryptSync('a Firebase password', Buffer.concat([salt, Buffer.of(7)]), 32);
  const passwordHash = createCipheriv('aes-256-ctr', key, Buffer.alloc(16))
    .update(signer)
    .toString('base64');
  const user = {
    localId: 'uid1',
    email: 'b@example.com',
    salt: salt.toString('base64'),
    passwordHash,
  };
  tenant.save('firebase.json', JSON.stringify({ users: [user] }));
  tenant.save(
    'config',
    `base64_signer_key: ${signer.toString('base64')}, base64_salt_separator: Bw==, rounds: 8, mem_cost: 14`,
  );

  const args = [
    'import',
    'auth0.gz',
    'hashes',
    'firebase.json',
    '--firebase-hash-config',
    'config',
  ];
  const { code, stdout, stderr } = await tenant.users(args);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout).toContain('does not have: pilot (1)');
  expect(await tenant.signIn('a@example.com', BCRYPT_PASSWORD)).toBe('auth0|abc');
  expect(await tenant.signIn('b@example.com', 'a Firebase password')).toBe('uid1');
  expect((await tenant.listed()).map(({ roles }) => roles)).toEqual([['editor'], []]);
});

test('an import and an export of several batches last through a busy server, and stop at a broken one', async () => {
  const tenant = await newTenant();
  const names = Array.from({ length: 1050 }, (_, index) => `user${index}`);
  const input = `username,groups\n${names.map((name) => `${name},staff\n`).join('')}`;

  const dry = await tenant.users(['import', '--dry-run', '-'], `${input}USER0,\n`);
  expect(dry.stderr).toContain('stdin:1052: username is already used at stdin:2');
  expect(dry.stdout).toContain('Dry run: would create 1,050 users and 1 group.');
  expect(await tenant.listed()).toEqual([]);

  await withGateway(
    (count) => ({ 1: 429, 3: 503, 4: 500 })[count],
    async (env) => {
      const { code, stdout, stderr } = await tenant.users(['import', '-'], input, env);
      expect(stderr).toMatch(
        /^Waiting for the server: .*429\nWaiting.*503\n.*500.*\n.*Run it again/,
      );
      expect({ code, stdout }).toEqual({ code: 1, stdout: expect.stringContaining('Created') });
    },
  );
  expect((await tenant.users(['import', '-'], input)).code).toBe(0);
  const { stdout } = await tenant.users(['export', '--format', 'json']);
  expect(
    JSON.parse(stdout)
      .map(({ username }) => username)
      .sort(),
  ).toEqual(names.sort());

  tenant.save('users.csv', 'an earlier export');
  await withGateway(
    (count) => (count === 2 ? new Promise(() => undefined) : undefined),
    async (env) => {
      const running = spawnCli(
        ['users', 'export', '-o', 'users.csv'],
        { ...tenant.env, ...env },
        tenant,
      );
      await waitFor(() => running.stderr().includes('1,000 so far'));
      running.child.kill('SIGINT');
      expect(await running.exited).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('No file was written'),
      });
    },
  );
  expect(readdirSync(tenant.cwd)).toEqual(['users.csv']);
  expect(readFileSync(join(tenant.cwd, 'users.csv'), 'utf8')).toBe('an earlier export');
});

test('an export holds hashes only for the operator, and fills another tenant', async () => {
  const [from, to] = [await newTenant(), await newTenant()];
  const people = [
    { id: '007', username: '=cmd', name: '+1, "x"', groups: ['a|b', '@c'], passwordHash: BCRYPT },
    { id: 'b', email: 'b@example.com', emailVerified: true, disabled: true, claims: { n: 'a\nb' } },
  ];
  expect((await from.users(['import', '-'], jsonLines(people))).code).toBe(0);
  const plain = await from.users(['export']);
  expect(plain.stdout).toContain('"username":"=cmd"');
  expect(plain.stdout).not.toContain('passwordHash');

  const args = ['export', '--with-hashes', '--tenant', from.slug, '-o', 'users.csv'];
  expect((await from.users(args)).stderr).toContain('need the operator key');
  expect(readdirSync(from.cwd)).toEqual([]);
  expect((await from.users(args, '', { GRANTLOG_OPERATOR_KEY: server.operatorKey })).code).toBe(0);
  const path = join(from.cwd, 'users.csv');
  expect(statSync(path).mode & 0o777).toBe(0o600);
  expect(readFileSync(path, 'utf8')).toContain(`'007,,false,'=cmd,"'+1, ""x"""`);

  expect(await to.users(['import', path])).toMatchObject({ code: 0, stderr: '' });
  expect(await to.listed()).toEqual(await from.listed());
  expect(await to.signIn('=cmd', BCRYPT_PASSWORD)).toBe('007');
});
