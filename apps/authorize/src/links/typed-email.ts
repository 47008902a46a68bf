import { isAtAllowedDomain, isPlainMailbox, MAX_EMAIL_LENGTH } from '@grantlog/accounts';
import type { Visit } from '../browser/visit.ts';
import { field, type Field } from '../views/fields.ts';
import { markup, type Markup } from '../views/markup.ts';
import type { FormError } from '../views/parts.ts';

export function emailField({ words }: Visit, preset: Partial<Field>): Markup {
  return field({
    name: 'email',
    label: words.account.email,
    autocomplete: 'username',
    // A browser's own check of type=email refuses some e-mail addresses that users have.
    attributes: markup` inputmode="email" autocapitalize="none"`,
    autofocus: true,
    ...preset,
  });
}

/** Cut to a length that is still too long for an e-mail address. */
export function typedEmail({ parameters }: Visit): string {
  return (parameters.get('email') ?? '')
    .trim()
    .slice(0, MAX_EMAIL_LENGTH + 1)
    .toWellFormed();
}

const malformed = ({ words }: Visit): FormError => ({ field: 'email', text: words.mail.badEmail });

/** Lenient, since an admin may have stored an unusual one. */
export function checkExistingEmail(visit: Visit, email: string): FormError | undefined {
  const isPossible =
    email.length <= MAX_EMAIL_LENGTH && /^[^\s\p{Cc}@]+@[^\s\p{Cc}@]+$/u.test(email);
  return isPossible ? undefined : malformed(visit);
}

export function checkChosenEmail(visit: Visit, email: string): FormError | undefined {
  if (!isPlainMailbox(email)) return malformed(visit);
  if (isAtAllowedDomain(visit.issuer.tenant.signIn, email)) return undefined;
  return { field: 'email', text: visit.words.mail.otherDomain };
}
