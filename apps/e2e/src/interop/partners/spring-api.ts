import { ensureSystemPackages } from '@grantlog/local-stores';
import assert from 'node:assert/strict';
import { z } from 'zod';
import { linesOf, promisesOf } from '../../manual/test-helpers/output.ts';
import type { Trial } from '../partner.ts';
import { openRecipe } from '../recipe.ts';
import { saveSpringProject } from '../spring/project.ts';

const tokens = z.object({ access_token: z.string() });

export async function springApi(trial: Trial): Promise<void> {
  const { tenant } = trial;
  await ensureSystemPackages(['curl']);
  const recipe = await openRecipe(trial, import.meta.filename, [8081, 8082]);
  await saveSpringProject(recipe);
  recipe.save('src/main/resources/application.yaml', recipe.next('yaml'));
  const start = recipe.next('sh');
  await recipe.serve(start, 8081);

  const call = recipe.next('sh');
  assert.deepEqual(linesOf(await recipe.run(call)), promisesOf(call));
  trial.passed("an access token is accepted by Spring's default decoder");

  const urlOn = (port: number): string => `${recipe.origin(port)}/invoices`;
  async function statusFor(port: number, changes: object): Promise<number> {
    const settings = {
      audience: ['https://api.example.com'],
      scopes: ['invoices:read'],
      ...changes,
    };
    const client = await tenant.createClient(settings);
    const { body } = await tenant.post('/token', { grant_type: 'client_credentials' }, client);
    const authorization = `Bearer ${tokens.parse(body).access_token}`;
    return (await fetch(urlOn(port), { headers: { authorization } })).status;
  }
  const plain = { accessTokenType: 'JWT' };
  const elsewhere = { audience: ['https://other.example.com'] };
  assert.equal((await fetch(urlOn(8081))).status, 401);
  assert.equal(await statusFor(8081, { ...plain, ...elsewhere }), 401);
  assert.equal(await statusFor(8081, { ...plain, scopes: ['other'] }), 403);
  assert.equal(await statusFor(8081, {}), 401);
  trial.passed('no token, another audience, another scope and at+jwt are refused');

  recipe.save('src/main/java/com/example/demo/AccessTokens.java', recipe.next('java'));
  await recipe.serve(`SERVER_PORT=${new URL(recipe.origin(8082)).port} ${start}`, 8082);
  assert.equal(await statusFor(8082, {}), 200);
  assert.equal(await statusFor(8082, plain), 401);
  assert.equal(await statusFor(8082, elsewhere), 401);
  trial.passed("the recipe's own decoder accepts at+jwt alone, for its audience");
}
