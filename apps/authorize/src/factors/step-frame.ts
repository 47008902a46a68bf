import { pageUrl, type Visit } from '../browser/visit.ts';
import { STEP_PATH, stepUrl, type DueStep } from '../flow/step-pages.ts';
import type { View } from '../views/layout.ts';
import { markup, type Content } from '../views/markup.ts';
import { divider, form, formErrorNote, personCard, secondaryButton } from '../views/parts.ts';
import { secondaryLink, statusOf, type FormError } from '../views/parts.ts';
import { NEEDS_WEBAUTHN } from '../views/webauthn.ts';

interface StepText {
  /** The method of this page. It links to the others. */
  method: 'totp' | 'passkey' | 'recovery_code';
  title: string;
  text: Content;
  formError?: FormError | undefined;
}

function otherMethods(visit: Visit, due: DueStep, shown: StepText['method']): Content {
  const { words, base } = visit;
  const labels = due.kind === 'enrol' ? words.factors.enrolBy : words.factors.proveBy;
  const controls = Object.entries(labels).flatMap(([name, label]) => {
    const method = due.methods.find((one) => one === name && one !== shown);
    if (!method) return [];
    const url = stepUrl(visit, due.encryptedFlow, method);
    if (url) return secondaryLink(url, label, method === 'passkey' && NEEDS_WEBAUTHN);
    const button = secondaryButton(label, ['method', method]);
    return form(base + STEP_PATH, [['flow', due.encryptedFlow]], button);
  });
  const onlyPasskey = due.methods.every((method) => method === shown || method === 'passkey');
  return controls.length > 0 && [divider(words, onlyPasskey && NEEDS_WEBAUTHN), controls];
}

/** The page on which a factor is proved or set up during a sign-in, around one method's form. */
export function factorStepPage(visit: Visit, due: DueStep, step: StepText, content: Content): View {
  const { method, title, text, formError } = step;
  const firstPage = pageUrl(visit, '/sign-in', [['flow', due.encryptedFlow]]);
  const startOver = firstPage && markup`<a href="${firstPage}">${visit.words.factors.notYou}</a>`;
  return {
    title,
    ...statusOf(formError),
    body: markup`<h1>${title}</h1>
<p class="quiet">${text}</p>
${personCard(due.user, startOver)}
${formErrorNote(formError)}
${content}
${otherMethods(visit, due, method)}`,
  };
}

/** The checkbox that `rememberIfAsked` reads, where the tenant offers it. */
export function rememberBox({ issuer, words, parameters }: Visit): Content {
  const seconds = issuer.tenant.signIn.rememberBrowserSeconds;
  if (seconds === 0) return undefined;
  const checked = parameters.get('remember') !== undefined && markup` checked`;
  const label = words.factors.remember(durationOf(words.tag, seconds));
  return markup`<label class="check"><input type="checkbox" name="remember" value="yes"${checked}>${label}</label>`;
}

const UNITS = [
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
] as const;

function durationOf(tag: string, seconds: number): string {
  const [unit, size] = UNITS.find(([, length]) => seconds % length === 0) ?? ['second', 1];
  return (seconds / size).toLocaleString(tag, { style: 'unit', unit, unitDisplay: 'long' });
}
