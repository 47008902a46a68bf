import { decodeJwt } from 'jose';
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { runCli } from '../../harness/cli.ts';
import { ACCOUNTS, fillRealm, PASSWORD, REALM } from '../keycloak/realm.ts';
import { startKeycloak } from '../keycloak/server.ts';
import type { Trial } from '../partner.ts';

const identity = z.object({ sub: z.string(), name: z.string(), email: z.string() });
const listed = z.object({ id: z.string(), groups: z.array(z.string()) });
const issued = z.object({ access_token: z.string() });

export async function keycloak(trial: Trial): Promise<void> {
  const { tenant } = trial;
  const old = await startKeycloak(trial);
  const oldClaims = await fillRealm(old);
  const folder = join(trial.folder, 'export');
  await old.export('--realm', REALM, '--dir', folder, '--users-per-file', '3');
  trial.passed('a realm with users is exported');

  const env = { GRANTLOG_URL: new URL(tenant.issuer).origin, GRANTLOG_API_KEY: tenant.apiKey };
  const imported = await runCli(['users', 'import', ...readdirSync(folder)], env, { cwd: folder });
  assert.equal(imported.code, 0, imported.stderr);
  assert.match(imported.stdout, new RegExp(`Created ${ACCOUNTS.length} users and 2 groups`));
  trial.passed('the export is imported, less its service account');

  const { stdout } = await runCli(['users', 'export', '--format', 'json'], env);
  const users = z.array(listed).parse(JSON.parse(stdout));
  const scopes = ['openid', 'profile', 'email'];
  const client = await tenant.createClient({ grantTypes: ['PASSWORD'], scopes });
  for (const { username, enabled, algorithm = 'argon2' } of ACCOUNTS) {
    const form = { grant_type: 'password', username, scope: scopes.join(' ') };
    const wrong = await tenant.post('/token', { ...form, password: `${PASSWORD}x` }, client);
    const { status, body } = await tenant.post('/token', { ...form, password: PASSWORD }, client);
    assert.deepEqual([wrong.status, status], [400, enabled ? 200 : 400]);
    if (!enabled) {
      trial.passed('a disabled user stays out');
      continue;
    }
    const token = issued.parse(body).access_token;
    const headers = { authorization: `Bearer ${token}` };
    const userInfo: unknown = await (await fetch(`${tenant.issuer}/userinfo`, { headers })).json();
    const before = identity
      .extend({ groups: listed.shape.groups.default([]) })
      .parse(oldClaims.get(username));
    assert.equal(decodeJwt(token).sub, before.sub);
    assert.deepEqual(identity.parse(userInfo), identity.parse(before));
    assert.deepEqual(
      users.find(({ id }) => id === before.sub)?.groups.sort(),
      before.groups.sort(),
    );
    trial.passed(`a user with ${algorithm} signs in, and keeps their sub, name and groups`);
  }
}
