import type { NewProof } from '@grantlog/accounts';
import type { AddedFactor } from '@grantlog/directory';
import { UnavailableError } from '@grantlog/runtime';
import type { Account, News } from '../account/account.ts';
import type { Answer, Visit } from '../browser/visit.ts';
import { STEP_PATH, type DueStep } from '../flow/step-pages.ts';
import { encryptFlow } from '../flow/flow.ts';
import { acceptProof, addProof, withProof } from '../flow/new-proof.ts';
import { requireStep } from '../flow/proceed.ts';
import { markup, type Markup } from '../views/markup.ts';
import { form, primaryButton } from '../views/parts.ts';
import { confirmTotp } from './pending-totp.ts';
import { recoveryCodesPage } from './recovery-codes-page.ts';
import { enrolTotpPage } from './totp-setup.ts';

type Added = Pick<AddedFactor, 'recoveryCodes'>;

/** Recovery codes are shown even if the log is down. The user then proves the factor again. */
function unlessUnavailable(error: unknown): undefined {
  if (error instanceof UnavailableError) return undefined;
  throw error;
}

/** Goes on with a sign-in in which a factor was added, by way of any new recovery codes. */
export async function afterEnrolling(
  visit: Visit,
  { flow, user }: DueStep,
  { recoveryCodes }: Added,
  proof: NewProof,
): Promise<Answer> {
  if (!recoveryCodes) return withProof(visit, flow, user, proof);
  const proved = await acceptProof(visit, flow, user, proof).catch(unlessUnavailable);
  const onward = form(
    visit.base + STEP_PATH,
    [['flow', encryptFlow(visit, proved ?? flow)]],
    primaryButton(visit.words.continue),
  );
  return recoveryCodesPage(visit, user, recoveryCodes, onward);
}

export function continueToAccount({ base, words }: Visit, news: News): Markup {
  return markup`<form method="get" action="${base}/account"><input type="hidden" name="done" value="${news}">
<input type="hidden" name="ui_locales" value="${words.tag}">${primaryButton(words.continue)}</form>`;
}

/** The same, for a factor that was added on the account pages. */
export async function afterAdding(
  visit: Visit,
  account: Account,
  { recoveryCodes }: Added,
  { proof, news }: { proof: NewProof; news: News },
): Promise<News | Answer> {
  await addProof(visit, account, proof).catch(unlessUnavailable);
  if (!recoveryCodes) return news;
  return recoveryCodesPage(visit, account.user, recoveryCodes, continueToAccount(visit, news));
}

export async function enrolTotp(visit: Visit): Promise<Answer> {
  const due = await requireStep(visit, 'enrol', 'totp');
  const added = await confirmTotp(visit, due.user);
  if ('text' in added) return enrolTotpPage(visit, due, added);
  return afterEnrolling(visit, due, added, { method: 'totp' });
}
