import { ensureSystemPackages, freePort, isListening, localProcess } from '@grantlog/local-stores';
import { LOOPBACK, systemProgram } from '@grantlog/local-stores';
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { spawnProgram } from '../../harness/cli.ts';
import { giveDomain, moveIssuer, newDomainName } from '../../harness/domains.ts';
import { startEmbedded } from '../../harness/embedded.ts';
import { createTenantOn } from '../../harness/tenant.ts';
import { launchChromium } from '../../harness/chromium.ts';
import { blocksOf } from '../../manual/test-helpers/pages.ts';
import type { Trial } from '../partner.ts';

/** The guide's file on loopback alone, with Caddy's own authority in place of a public one. */
function caddyfile(serverUrl: string, port: number): string {
  const block = blocksOf('docs/guides/custom-domain.md').find((it) => it.language === 'caddyfile');
  assert.ok(block, 'The guide has no Caddyfile');
  const options = [
    ...['admin off', 'local_certs', 'skip_install_trust', 'auto_https disable_redirects'],
    ...[`default_bind ${LOOPBACK}`, `https_port ${port}`, 'servers {', 'protocols h1 h2', '}'],
  ];
  return block.text
    .replace('{', `{\n${options.join('\n')}`)
    .replace('\ttls {', '\ttls internal {')
    .replaceAll('127.0.0.1:4000', new URL(serverUrl).host);
}

/** Gives the certificate of Caddy's authority. */
async function startCaddy(trial: Trial, serverUrl: string, port: number): Promise<string> {
  const { folder } = trial;
  const file = join(folder, 'Caddyfile');
  writeFileSync(file, caddyfile(serverUrl, port));
  const command = systemProgram('caddy');
  const env = { HOME: folder, XDG_CONFIG_HOME: folder, XDG_DATA_HOME: folder };
  const { stdout, stderr } = await spawnProgram(command, ['adapt', '--config', file], env).exited;
  assert.ok(stdout.includes(`"listen":["${LOOPBACK}:${port}"]`), stdout + stderr);
  assert.doesNotMatch(stdout, /acme|zerossl/);

  const server = localProcess({
    ...{ name: 'Caddy', command, env, args: ['run', '--config', file] },
    logFile: join(folder, 'caddy.log'),
    ready: () => isListening(port),
  });
  trial.atEnd(() => server.kill());
  await server.start();
  return readFileSync(join(folder, 'caddy/pki/authorities/local/root.crt'), 'utf8');
}

export async function caddy(trial: Trial): Promise<void> {
  await ensureSystemPackages(['caddy', 'chromium']);
  const port = await freePort();
  const publicUrl = `https://grantlog.localhost:${port}`;
  // The run's own server has a public URL with no TLS.
  const server = await startEmbedded({ GRANTLOG_PUBLIC_URL: publicUrl });
  trial.atEnd(() => server.stop());
  const ca = await startCaddy(trial, server.url, port);
  const read = (url: string): Promise<{ status: number | undefined; body: string }> =>
    new Promise((resolve, reject) => {
      get(url, { ca }, (response) => {
        text(response).then((body) => resolve({ status: response.statusCode, body }), reject);
      }).on('error', reject);
    });

  const tenant = await createTenantOn(server);
  const { name, url } = await giveDomain(server, tenant);
  const { body } = await read(`${url}/.well-known/openid-configuration`);
  assert.ok(body.includes(`"issuer":"https://${name}:${port}"`), body);
  assert.equal((await read(`${tenant.issuer}/jwks`)).status, 200);
  trial.passed("a certificate for a verified domain, and for the server's own host");

  const claimed = newDomainName();
  const claim = `mutation { addDomain(input: { name: "${claimed}" }) { __typename } }`;
  assert.equal((await tenant.graphql(claim)).errors, undefined);
  await assert.rejects(read(`https://${claimed}:${port}/jwks`), /alert internal error/);
  trial.passed('none for a domain that is only claimed');

  for (const hidden of [`${publicUrl}/metrics`, `${url}/metrics`, `${url}/graphql`]) {
    assert.equal((await read(hidden)).status, 404, hidden);
  }
  trial.passed("no metrics, and no tenant API at a tenant's domain");

  await moveIssuer(tenant, name);
  const { email, password } = await tenant.createUser();
  const browser = await launchChromium();
  trial.atEnd(() => browser.close());
  const tab = await browser.newPage({ ignoreHTTPSErrors: true });
  await tab.goto(`${tenant.issuer}/account`);
  await tab.fill('[name=username]', email);
  await tab.fill('[name=password]', password);
  await tab.press('[name=password]', 'Enter');
  await tab.getByRole('button', { name: 'Sign out', exact: true }).waitFor();
  const cookies = await tab.context().cookies(url);
  assert.ok(cookies.some((cookie) => cookie.name === '__Host-grantlog_session'));
  trial.passed('sign-in at the domain, with a __Host- cookie');
}
