import { loginOf, totpUrl, type User } from '@grantlog/accounts';
import { renderSVG } from 'uqr';
import type { Visit } from '../browser/visit.ts';
import type { DueStep } from '../flow/step-pages.ts';
import { codeField } from '../views/fields.ts';
import type { View } from '../views/layout.ts';
import { Markup, markup } from '../views/markup.ts';
import { form, type Fields, type FormError } from '../views/parts.ts';
import { onceButton } from './once-button.ts';
import { pendingSecret } from './pending-totp.ts';
import { factorStepPage } from './step-frame.ts';

export const ENROL_TOTP_PATH = '/sign-in/authenticator';

/** Black on white with its own margin, whatever the colour scheme, or cameras would miss it. */
function qrCode(text: string, label: string): Markup {
  const svg = new Markup(renderSVG(text, { border: 4, pixelSize: 1 }));
  return markup`<div class="qr" role="img" aria-label="${label}">${svg}</div>`;
}

/** The pending secret in three forms, and the field for the code that confirms it. */
export async function totpSetup(
  visit: Visit,
  user: User,
  target: { path: string; fields: Fields; formError: FormError | undefined },
): Promise<Markup> {
  const { issuer, words, base } = visit;
  const { setup } = words.factors;
  const { path, fields, formError } = target;
  const secret = await pendingSecret(visit, user);
  const url = totpUrl(secret, { issuer: issuer.tenant.name, account: loginOf(user) });
  // With the focus in the field, a phone's keyboard would hide the QR code.
  const input = codeField(words, { label: setup.code, autofocus: false, formError });
  return markup`<p>${setup.scan}</p>
${qrCode(url, setup.qrCode)}
<p class="quiet">${setup.otherwise(markup`<a href="${url}">${setup.link}</a>`)}</p>
<p class="note key"><code>${secret.replace(/.{4}(?!$)/g, '$& ')}</code></p>
${form(base + path, fields, [input, onceButton(words.continue)])}`;
}

export async function enrolTotpPage(
  visit: Visit,
  due: DueStep,
  formError?: FormError,
): Promise<View> {
  const { title, required } = visit.words.factors.setup;
  const fields: Fields = [['flow', due.encryptedFlow]];
  const setup = await totpSetup(visit, due.user, { path: ENROL_TOTP_PATH, fields, formError });
  return factorStepPage(visit, due, { method: 'totp', title, text: required, formError }, setup);
}
