import { loginOf, type User } from '@grantlog/accounts';
import { Throttled } from '@grantlog/grants';
import { checkPassword, liftThrottle } from '@grantlog/issuer';
import { usualSpelling } from '@grantlog/keys';
import type { Visit } from '../browser/visit.ts';
import { addProof } from '../flow/new-proof.ts';
import { checkNewPassword } from '../new-password.ts';
import { throttledFormError, type FormError } from '../views/parts.ts';
import { accountForm, ownerOf } from './account.ts';
import { overview } from './overview.ts';
import { endOthers } from './sessions.ts';

function checkRepetition({ words, parameters }: Visit): FormError | undefined {
  const typed = (name: string): string => usualSpelling(parameters.get(name) ?? '');
  if (typed('new_password') === typed('repeated_password')) return undefined;
  return { field: 'repeated_password', text: words.account.differentPasswords };
}

async function checkCurrentPassword(visit: Visit, user: User): Promise<FormError | undefined> {
  const { issuer, words, parameters } = visit;
  const field = 'current_password';
  try {
    const password = parameters.get(field) ?? '';
    const known = await checkPassword(issuer, { login: loginOf(user), password });
    return known?.id === user.id ? undefined : { field, text: words.account.wrongPassword };
  } catch (error) {
    if (!(error instanceof Throttled)) throw error;
    return { field, ...throttledFormError(words, error.retryAfterSeconds) };
  }
}

export const changePassword = accountForm(async (visit, account) => {
  const { user, session } = account;
  const formError =
    checkRepetition(visit) ??
    (await checkNewPassword(visit, user, 'new_password')) ??
    (await checkCurrentPassword(visit, user));
  if (formError) return overview(visit, { ...account, formError });

  const { issuer, parameters } = visit;
  // The change revokes them anyway. Ending each one sends its clients a back-channel logout.
  await endOthers(issuer, session);
  const { ownAccounts } = issuer.platform.directory;
  const changed = await ownAccounts.setPassword(
    ownerOf(visit, account),
    parameters.require('new_password'),
  );
  await addProof(visit, { user: changed, session }, { method: 'password' });
  await liftThrottle(issuer, changed);
  return 'changed';
});
