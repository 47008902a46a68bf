import { ensureSystemPackages, systemProgram } from '@grantlog/local-stores';
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { dirname } from 'node:path';
import { z } from 'zod';
import type { TestTenant } from '../../harness/tenant.ts';
import type { Trial } from '../partner.ts';
import { openRecipe } from '../recipe.ts';
import { newVisitor } from '../visitor.ts';

const MODULES = 'mpm_event authn_core authz_core authz_user proxy proxy_http auth_openidc';

/** What Debian's own configuration and `a2enmod` would give the site. */
function mainConfiguration(): string {
  const folder = dirname(systemProgram('mod_auth_openidc'));
  return [
    ...MODULES.split(' ').map((name) => `LoadModule ${name}_module ${folder}/mod_${name}.so`),
    ...(process.getuid?.() === 0 ? ['User www-data', 'Group www-data'] : []),
    ...['ServerName 127.0.0.1', 'DefaultRuntimeDir .', 'PidFile apache.pid', 'ErrorLog app.log'],
    'Include site.conf',
  ].join('\n');
}

const madeGroup = z.object({ createGroup: z.object({ group: z.object({ id: z.string() }) }) });

async function putInNewGroup(tenant: TestTenant, userId: string, name: string): Promise<void> {
  const { data } = await tenant.graphql(
    `mutation { createGroup(input: { name: "${name}" }) { group { id } } }`,
  );
  const { id } = madeGroup.parse(data).createGroup.group;
  const { errors } = await tenant.graphql(
    `mutation { addGroupMembers(input: { id: "${id}", userIds: ["${userId}"] }) { __typename } }`,
  );
  assert.equal(errors, undefined);
}

export async function apache(trial: Trial): Promise<void> {
  await ensureSystemPackages(['apache', 'mod_auth_openidc']);
  const recipe = await openRecipe(trial, import.meta.filename, [8090, 9000]);
  const app = createServer(({ headers }, response) => {
    response.end(`The app serves ${headers.oidc_claim_email} (${headers.oidc_claim_sub}).`);
  });
  await once(app.listen(Number(new URL(recipe.origin(9000)).port), '127.0.0.1'), 'listening');
  trial.atEnd(() => app.close().closeAllConnections());

  const site = recipe
    .next('apache')
    .replace('YOUR_CLIENT_SECRET', recipe.clientSecret)
    .replace('YOUR_PASSPHRASE', randomBytes(32).toString('hex'));
  recipe.save('site.conf', site);
  recipe.save('apache.conf', mainConfiguration());
  await recipe.serve(`exec ${systemProgram('apache')} -d "$PWD" -f apache.conf -DFOREGROUND`, 8090);

  const visitor = await newVisitor(trial);
  await putInNewGroup(trial.tenant, visitor.id, 'finance');
  const { tab } = visitor;
  const home = recipe.origin(8090);
  const greeting = `The app serves ${visitor.email} (${visitor.id}).`;
  await tab.goto(home);
  await visitor.signIn();
  await visitor.sees(greeting);
  trial.passed('sign-in, with the claims in headers');

  const forged = await tab.request.get(home, { headers: { OIDC_CLAIM_sub: 'another-user' } });
  assert.equal(await forged.text(), greeting);
  trial.passed('a claim header from the browser is removed');

  await tab.goto(`${home}/finance`);
  await visitor.sees(greeting);
  trial.passed('Require claim groups:finance admits a member');

  const outsider = await newVisitor(trial);
  await putInNewGroup(trial.tenant, outsider.id, 'finance-alumni');
  await outsider.tab.goto(home);
  await outsider.signIn();
  await outsider.sees(`The app serves ${outsider.email}`);
  assert.equal((await outsider.tab.goto(`${home}/finance`))?.status(), 401);
  trial.passed('Require claim groups:finance refuses a member of another group');

  await tab.goto(`${home}/oidc/callback?logout=${home}/`);
  await visitor.isAskedToSignIn();
  trial.passed('sign-out');
}
