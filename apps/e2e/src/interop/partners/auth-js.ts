import { ensureSystemPackages } from '@grantlog/local-stores';
import type { Trial } from '../partner.ts';
import { openRecipe } from '../recipe.ts';
import { newVisitor } from '../visitor.ts';

export async function authJs(trial: Trial): Promise<void> {
  await ensureSystemPackages(['openssl']);
  const recipe = await openRecipe(trial, import.meta.filename, [3000]);
  await recipe.run(recipe.next('sh'));
  recipe.save('app.mjs', recipe.next('js'));
  await recipe.serve(recipe.next('sh'), 3000);

  const visitor = await newVisitor(trial);
  await visitor.tab.goto(recipe.origin(3000));
  await visitor.press('Sign in with Grantlog');
  await visitor.signIn();
  await visitor.sees(JSON.stringify({ name: visitor.name, email: visitor.email }));
  trial.passed("sign-in, with the user's name and e-mail address");
}
