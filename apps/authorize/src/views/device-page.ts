import type { Visit } from '../browser/visit.ts';
import { field } from './fields.ts';
import type { View } from './layout.ts';
import { markup } from './markup.ts';
import { noticePage } from './notices.ts';
import { formErrorNote, form, primaryButton, statusOf, type FormError } from './parts.ts';

export function devicePage(
  { words, base }: Visit,
  encryptedFlow: string,
  userCode: string | undefined,
  formError?: FormError,
): View {
  const { title, lead, code } = words.device;
  const attributes = markup` class="code" autocapitalize="characters"`;
  const typed = { value: userCode, autocomplete: 'off', autofocus: true, formError };
  const fields = [
    field({ name: 'user_code', label: code, attributes, ...typed }),
    primaryButton(words.continue),
  ];
  const entry = form(`${base}/device`, [['flow', encryptedFlow]], fields);
  return {
    ...noticePage({ title, text: lead }, [formErrorNote(formError), entry]),
    ...statusOf(formError),
  };
}
