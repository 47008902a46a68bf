import type { Client } from '@grantlog/tenancy';
import type { Visit } from '../browser/visit.ts';
import { field, passwordField } from './fields.ts';
import type { View } from './layout.ts';
import { markup, named, type Content } from './markup.ts';
import { footnote, formErrorNote, form, primaryButton, statusOf } from './parts.ts';
import { unverifiedBadge, type FormError } from './parts.ts';

export interface SignInForm {
  encryptedFlow: string;
  client: Client | undefined;
  forConsole?: boolean;
  username: string | undefined;
  formError: FormError | undefined;
  resetUrl?: string | undefined;
  signUpUrl?: string | undefined;
  /** Goes under the form, which stays the page's only one. It also turns on passkey autofill. */
  passkey?: Content;
}

function credentialFields({ words }: Visit, signInForm: SignInForm): Content {
  const { username, formError, resetUrl, passkey } = signInForm;
  return [
    field({
      name: 'username',
      label: words.signIn.username,
      value: username,
      autocomplete: passkey ? 'username webauthn' : 'username',
      attributes: markup` autocapitalize="none"`,
      autofocus: !username,
      formError,
    }),
    passwordField(words, { autofocus: Boolean(username), formError }),
    resetUrl &&
      markup`<p class="aside"><a href="${resetUrl}">${words.signIn.forgotPassword}</a></p>`,
  ];
}

export function signInPage(visit: Visit, signInForm: SignInForm): View {
  const { words, base } = visit;
  const { encryptedFlow, client, formError, signUpUrl, passkey } = signInForm;
  const { signIn } = words;
  const purpose = client
    ? [
        signIn.toClient(markup`<strong>${named(client.name)}</strong>`),
        unverifiedBadge(words, client),
      ]
    : signIn[signInForm.forConsole ? 'toConsole' : 'toAccount'];
  const content = [credentialFields(visit, signInForm), primaryButton(signIn.title)];
  return {
    title: signIn.title,
    ...statusOf(formError),
    body: markup`<h1>${signIn.title}</h1>
<p class="quiet">${purpose}</p>
${formErrorNote(formError)}
${form(`${base}/sign-in`, [['flow', encryptedFlow]], content)}
${passkey}
${signUpUrl && footnote(markup`${signIn.noAccount} <a href="${signUpUrl}">${signIn.signUp}</a>`)}`,
  };
}
