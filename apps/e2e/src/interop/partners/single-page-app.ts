import assert from 'node:assert/strict';
import { z } from 'zod';
import { waitFor } from '../../harness/wait-for.ts';
import type { Trial } from '../partner.ts';
import { openRecipe } from '../recipe.ts';
import { newVisitor } from '../visitor.ts';

const tokens = z.object({ access_token: z.string() });

export async function singlePageApp(trial: Trial): Promise<void> {
  const { tenant } = trial;
  const recipe = await openRecipe(trial, import.meta.filename, [5173]);
  await recipe.run(recipe.next('sh'));
  const html = recipe.next('html');
  recipe.save('index.html', html);
  await recipe.serve(recipe.next('sh'), 5173);

  const visitor = await newVisitor(trial);
  const { tab } = visitor;
  await tab.clock.install();
  await tab.goto(recipe.origin(5173));
  await visitor.press('Sign in');
  await visitor.signIn();
  await visitor.sees(`Signed in as ${visitor.email}`);
  trial.passed("sign-in, with the user's e-mail address");

  const [renewal] = await Promise.all([
    tab.waitForResponse(`${tenant.issuer}/token`),
    tab.clock.fastForward('59:05'),
  ]);
  assert.match(renewal.request().postData() ?? '', /grant_type=refresh_token/);
  const { access_token } = tokens.parse(await renewal.json());
  await waitFor(async () =>
    String(await tab.evaluate('JSON.stringify(sessionStorage)')).includes(access_token),
  );
  const userInfo = async (token: string): Promise<number> =>
    (await tenant.post('/userinfo', { access_token: token })).status;
  assert.equal(await userInfo(access_token), 200);
  trial.passed('renewal in the last minute of the access token');

  await visitor.press('Sign out');
  await visitor.sees('Signed out');
  assert.equal(await userInfo(access_token), 200);
  await visitor.press('Sign in');
  await visitor.isAskedToSignIn();
  trial.passed('sign-out, which leaves the tokens active');

  recipe.save('index.html', html.replace('new UserManager({', '$& revokeTokensOnSignout: true,'));
  const second = await newVisitor(trial);
  await second.tab.goto(recipe.origin(5173));
  await second.press('Sign in');
  const [issued] = await Promise.all([
    second.tab
      .waitForResponse(`${tenant.issuer}/token`)
      .then(async (response) => tokens.parse(await response.json())),
    second.signIn(),
  ]);
  await second.press('Sign out');
  await second.sees('Signed out');
  assert.equal(await userInfo(issued.access_token), 401);
  trial.passed('sign-out with revokeTokensOnSignout, which revokes them');
}
