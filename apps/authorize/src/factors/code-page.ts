import type { FactorCode } from '@grantlog/accounts';
import type { Visit } from '../browser/visit.ts';
import type { DueStep } from '../flow/step-pages.ts';
import { codeField, field } from '../views/fields.ts';
import type { View } from '../views/layout.ts';
import { markup, type Markup } from '../views/markup.ts';
import { form, type Fields, type FormError } from '../views/parts.ts';
import { onceButton } from './once-button.ts';
import { factorStepPage, rememberBox } from './step-frame.ts';

export const CODE_PATH = '/sign-in/second-factor';

function recoveryCodeField({ words }: Visit, formError: FormError | undefined): Markup {
  return field({
    name: 'code',
    label: words.factors.recoveryCode,
    autocomplete: 'off',
    autofocus: true,
    attributes: markup` class="mono" autocapitalize="none"`,
    formError,
  });
}

/** Asks for one kind of code. Its field takes the other kind as well. */
export function codePage(
  visit: Visit,
  due: DueStep,
  method: FactorCode['kind'],
  formError?: FormError,
): View {
  const { words, base } = visit;
  const fields: Fields = [
    ['flow', due.encryptedFlow],
    ['method', method],
  ];
  const input =
    method === 'totp' ? codeField(words, { formError }) : recoveryCodeField(visit, formError);
  const content = [input, rememberBox(visit), onceButton(words.continue)];
  const step = { method, ...words.factors.ask[method], formError };
  return factorStepPage(visit, due, step, form(base + CODE_PATH, fields, content));
}
