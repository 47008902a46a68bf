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
  const recipe = await openRecipe(trial, import.meta.filename, [8081]);
  await saveSpringProject(recipe);
  recipe.save('src/main/resources/application.yaml', recipe.next('yaml'));
  await recipe.serve(recipe.next('sh'), 8081);

  const call = recipe.next('sh');
  assert.deepEqual(linesOf(await recipe.run(call)), promisesOf(call));
  trial.passed("an access token is accepted by Spring's default decoder");

  const url = `${recipe.origin(8081)}/invoices`;
  async function statusFor(audience: string, scope: string): Promise<number> {
    const settings = { audience: [audience], scopes: [scope], accessTokenType: 'JWT' };
    const client = await tenant.createClient(settings);
    const { body } = await tenant.post('/token', { grant_type: 'client_credentials' }, client);
    const authorization = `Bearer ${tokens.parse(body).access_token}`;
    return (await fetch(url, { headers: { authorization } })).status;
  }
  assert.equal((await fetch(url)).status, 401);
  assert.equal(await statusFor('https://other.example.com', 'invoices:read'), 401);
  assert.equal(await statusFor('https://api.example.com', 'other'), 403);
  trial.passed('no token, another audience and another scope are refused');
}
