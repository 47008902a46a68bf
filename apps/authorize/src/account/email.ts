import { loginKey } from '@grantlog/accounts';
import type { Route } from '../browser/serve.ts';
import type { Answer, Visit } from '../browser/visit.ts';
import { recentSignInRoutes } from '../factors/recent.ts';
import { startFlow } from '../flow/flow.ts';
import { stressed } from '../links/form-page.ts';
import { isOffered, requireOffer } from '../links/offers.ts';
import { sendLink } from '../links/send.ts';
import { checkChosenEmail, emailField, typedEmail } from '../links/typed-email.ts';
import { named, type Markup } from '../views/markup.ts';
import { badge, form, primaryButton, type FormError } from '../views/parts.ts';
import { row, rowLink } from '../views/rows.ts';
import { accountForm, accountPage, accountUrl, taskPage } from './account.ts';
import type { Account, AccountPart } from './account.ts';

export const emailRow: AccountPart = (visit, { user: { email, emailVerified } }) => {
  const { account, mail } = visit.words;
  const { verify, change } = mail;
  const mayVerify = email !== undefined && isOffered(visit, 'verifyEmail');
  const mayChange = isOffered(visit, 'confirmNewEmail');
  if (email === undefined && !mayChange) return undefined;
  const state = emailVerified
    ? badge(verify.verified, 'good')
    : badge(verify.unverified, 'warning');
  const link = (path: string, label: string): Markup =>
    rowLink(accountUrl(visit, path), label, account.email);
  const controls = [
    mayVerify && !emailVerified && link('/email/verify', verify.action),
    mayChange && link('/email', email === undefined ? change.add : change.action),
  ];
  return row({
    title: [account.email, mayVerify && state],
    text: email === undefined ? account.notSet : named(email),
    controls: controls.some(Boolean) && controls,
  });
};

function verifyPage(visit: Visit, { user, fields }: Account, formError?: FormError): Answer {
  requireOffer(visit, 'verifyEmail');
  if (user.email === undefined || user.emailVerified) return { location: accountUrl(visit) };
  const { title, text, send } = visit.words.mail.verify;
  const content = form(`${visit.base}/account/email/verify`, fields, primaryButton(send));
  return taskPage(visit, { title, text: text(stressed(user.email)), formError }, content);
}

const sendVerification = accountForm((visit, account) => {
  const { user } = account;
  const flow = startFlow(visit, { kind: 'account' });
  return sendLink(visit, { flow, purpose: 'verifyEmail', email: user.email ?? '', user }, (error) =>
    verifyPage(visit, account, error),
  );
});

function changePage(
  visit: Visit,
  { fields }: Account,
  value?: string,
  formError?: FormError,
): Answer {
  requireOffer(visit, 'confirmNewEmail');
  const { change, verify } = visit.words.mail;
  const content = form(`${visit.base}/account/email`, fields, [
    emailField(visit, { label: change.field, autocomplete: 'email', value, formError }),
    primaryButton(verify.send),
  ]);
  return taskPage(visit, { title: change.title, text: change.text, formError }, content);
}

async function askForChange(visit: Visit, account: Account): Promise<Answer> {
  requireOffer(visit, 'confirmNewEmail');
  const { user } = account;
  const email = typedEmail(visit);
  const refused = (formError: FormError): Answer => changePage(visit, account, email, formError);
  const formError = checkChosenEmail(visit, email);
  if (formError) return refused(formError);
  if (loginKey(email) === loginKey(user.email ?? '')) {
    return refused({ field: 'email', text: visit.words.mail.change.same });
  }
  const flow = startFlow(visit, { kind: 'account' });
  return sendLink(visit, { flow, purpose: 'confirmNewEmail', email, user }, refused);
}

export const EMAIL_ROUTES: Route[] = [
  { method: 'GET', path: '/account/email/verify', answer: accountPage(verifyPage) },
  { method: 'POST', path: '/account/email/verify', answer: sendVerification },
  // The e-mail address can reset the password, so an old session may not change it.
  ...recentSignInRoutes('/account/email', { show: changePage, act: askForChange }),
];
