import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { createLocalJWKSet, jwtVerify } from 'jose';
import { mutate } from '../audit/test-helpers/scenario.ts';
import { createTenantOn, runCli, startEmbedded } from '../harness/index.ts';
import { enrolTotp } from '../harness/totp.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { startMailServer } from '../harness/mail-server.ts';
import { changePassword, refusing, useServer } from '../mail/test-helpers/messages.ts';
import { blocksUnder, runBlock } from '../manual/test-helpers/sections.ts';
import { columnsAt } from './test-helpers/columns.ts';

const NEW_KEY = 'the-master-key-after-the-second-rotation';
const settings = { GRANTLOG_MASTER_KEY: '', GRANTLOG_REGISTRATIONS_PER_HOUR: '2' };
let server, tenant, client;

// It takes no message, so that their content stays stored.
const busySmtp = await startMailServer({ onMailFrom: refusing(451, 'Busy') });
afterAll(() => busySmtp.stop());

const issue = () => tenant.post('/token', { grant_type: 'client_credentials' }, client);
const folderKeys = () => JSON.parse(readFileSync(join(server.dataDir, 'keys.json'), 'utf8'));

beforeAll(async () => {
  server = await startEmbedded(settings);
  tenant = await createTenantOn(server, { signingAlgorithms: ['ES256'] });
  client = await tenant.createClient();
});
afterAll(() => server.stop());

test('an address that has used up its registrations is told when to come back', async () => {
  await tenant.graphql(
    'mutation { updateTenant(input: { registration: { mode: OPEN } }) { tenant { id } } }',
  );
  const register = () =>
    fetch(`${tenant.issuer}/register`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: '{"redirect_uris":["http://127.0.0.1/cb"]}',
    });
  const answers = [await register(), await register(), await register()];
  expect(answers.map(({ status }) => status)).toEqual([201, 201, 429]);
  expect(Number(answers[2].headers.get('retry-after'))).toBeGreaterThan(0);
});

async function storeEveryKindOfSecret() {
  await tenant.createClient({ accessTokenAlgorithm: 'HS256' });
  // Nothing in this test erases a user, so nothing is ever sent to it.
  const input = { url: `${server.url}/unused`, types: ['grantlog.user.erased.v1'] };
  const { webhook } = await mutate(tenant, 'createWebhook', input, 'webhook { id }');
  await mutate(tenant, 'rotateWebhookSecret', { id: webhook.id, overlapSeconds: 3600 });
  const { password } = await tenant.createUser({ email: null, username: 'sam' });
  await enrolTotp(new UserAgent(), tenant.issuer, { username: 'sam', password });
  await mutate(tenant, 'createInvitation', { email: 'invited@example.com', sendEmail: false });
  await useServer(tenant, busySmtp, { username: 'acme', password: 'smtp-secret' });
  await changePassword(tenant, await tenant.createUser());
  await mutate(tenant, 'rotateTenantSecret');
}

const columns = () => columnsAt(server.databaseUrl);

/** What every value under the present master key starts with. */
async function keyPrefix() {
  const [{ id }] = await columns().sql("SELECT split_part(sealed_secret, '.', 1) id FROM tenants");
  return `${id}.`;
}

test('the master key is replaced in every column, in a data folder and under traffic', async () => {
  await storeEveryKindOfSecret();
  const prefixes = [await keyPrefix()];
  // A new encrypted column fails here until it is filled above, and below until it is registered.
  const encrypted = (await columns().names()).filter((name) => /sealed|encrypted/.test(name));
  expect(await columns().holding(prefixes[0])).toEqual(encrypted);
  async function expectNewKeyAlone() {
    for (const prefix of prefixes) expect(await columns().holding(prefix)).toEqual([]);
    prefixes.push(await keyPrefix());
    expect(await columns().holding(prefixes.at(-1))).toEqual(encrypted);
  }

  const keys = createLocalJWKSet(await (await fetch(`${tenant.issuer}/jwks`)).json());
  const encryptedAll = { code: 0, stdout: expect.stringContaining('Encrypted 12 values') };

  const before = folderKeys();
  await server.stop();
  const [rotate] = blocksUnder('docs/guides/keys.md', 'In the embedded mode');
  expect(await runBlock(rotate, server.env)).toMatchObject(encryptedAll);
  expect(Object.keys(folderKeys())).toEqual(['masterKey']);
  expect(folderKeys().masterKey).not.toBe(before.masterKey);

  const both = {
    GRANTLOG_MASTER_KEY: NEW_KEY,
    GRANTLOG_PREVIOUS_MASTER_KEYS: folderKeys().masterKey,
  };
  server = await startEmbedded({ ...server.env, ...both });
  await expectNewKeyAlone();
  const online = { ...both, GRANTLOG_DATABASE_URL: server.databaseUrl };
  const wrong = await runCli(['rotate-master-key'], {
    ...online,
    GRANTLOG_PREVIOUS_MASTER_KEYS: before.masterKey,
  });
  expect(wrong).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('12 values are under a key that was not given'),
  });

  let outcome;
  void runCli(['rotate-master-key'], online).then((result) => (outcome = result));
  for (let turn = 0, last = false; !last; turn += 1) {
    last = outcome !== undefined;
    // Each change makes the server read the tenant's encrypted values again.
    await tenant.graphql(`mutation { updateTenant(input: { name: "${turn}" }) { tenant { id } } }`);
    await jwtVerify((await issue()).body.access_token, keys);
  }
  expect(outcome).toMatchObject(encryptedAll);
  await expectNewKeyAlone();
});

test('the walk over the schema finds ciphertext in columns that no one has registered', async () => {
  await columns().sql(`
    CREATE TABLE later AS SELECT convert_to(sealed_secret, 'UTF8') AS bytes, id AS harmless,
      jsonb_build_object('deep', sealed_secret) AS json, ARRAY[sealed_secret] AS list FROM tenants`);
  const found = await columns().holding(await keyPrefix());
  const later = found.filter((name) => name.startsWith('later.'));
  expect(later).toEqual(['later.bytes', 'later.json', 'later.list']);
});
