import { passkeyHostOf, removalObstacle } from '@grantlog/accounts';
import type { FactorRecord } from '@grantlog/directory';
import { accountUrl, taskPage, type Account, type News } from '../account/account.ts';
import { EarlyAnswer, type Answer, type Visit } from '../browser/visit.ts';
import { markup, named } from '../views/markup.ts';
import { form, type Fields, type FormError } from '../views/parts.ts';
import { allowanceOf, authorOf } from './author.ts';
import { onceButton } from './once-button.ts';

export const REMOVAL_PATH = '/account/factors/remove';

interface Removal {
  factor: FactorRecord;
  isLast: boolean;
  obstacle: ReturnType<typeof removalObstacle>;
}

/** Ends the request on the account page if the factor is gone, or was never this user's. */
async function removalOf(visit: Visit, { user }: Account): Promise<Removal> {
  const { tenant, platform, url } = visit.issuer;
  const factors = await platform.directory.factors.list(tenant.id, user.id);
  const factor = factors.find(({ id }) => id === visit.parameters.get('id'));
  if (!factor) throw new EarlyAnswer({ location: accountUrl(visit) });
  const others = factors.filter((other) => other !== factor);
  const obstacle = removalObstacle({
    secondFactor: tenant.signIn.secondFactor,
    passkeyHost: passkeyHostOf(tenant.signIn, url),
    hasPassword: user.hasPassword,
    factor,
    others,
  });
  return { factor, isLast: others.length === 0, obstacle };
}

export async function showRemoval(
  visit: Visit,
  account: Account,
  formError?: FormError,
): Promise<Answer> {
  const { issuer, words, base } = visit;
  const { removal } = words.factors;
  const { factor, isLast, obstacle } = await removalOf(visit, account);
  const title = removal.title[factor.kind];
  if (obstacle) {
    const refusal = markup`<p class="note warning">${removal[obstacle]}</p>`;
    return { ...taskPage(visit, { title }, refusal), status: visit.method === 'POST' ? 409 : 200 };
  }
  const held = await issuer.platform.directory.factors.summary(issuer.tenant.id, account.user.id);
  const fields: Fields = [...account.fields, ['id', factor.id], ['stamp', held.stamp]];
  const text =
    factor.kind === 'totp'
      ? removal.totp
      : removal.passkey(markup`<strong>${named(factor.name)}</strong>`);
  return taskPage(visit, { title, text, formError }, [
    isLast && markup`<p class="note warning">${removal.last}</p>`,
    form(base + REMOVAL_PATH, fields, onceButton(removal.button)),
  ]);
}

export async function removeFactor(visit: Visit, account: Account): Promise<News | Answer> {
  const { issuer, words, parameters } = visit;
  const { user } = account;
  const { factor, obstacle } = await removalOf(visit, account);
  if (obstacle) return showRemoval(visit, account);
  const removed = await issuer.platform.directory.factors.removeOwn(
    issuer.tenant.id,
    allowanceOf(user, parameters.get('stamp') ?? ''),
    factor.id,
    authorOf(visit, user),
  );
  if ('refused' in removed) return showRemoval(visit, account, { text: words.factors.outdated });
  return factor.kind === 'totp' ? 'totpRemoved' : 'passkeyRemoved';
}
