import { MIN_PASSWORD_LENGTH } from '@grantlog/accounts';
import type { Words } from '../language/english.ts';
import { markup, script, type Content, type Markup } from './markup.ts';
import type { FormError } from './parts.ts';

export interface Field {
  name: string;
  label: string;
  autocomplete: string;
  type?: 'text' | 'email' | 'password';
  value?: string | undefined;
  hint?: string | undefined;
  optional?: boolean;
  /** Gives way to the field that an error names. */
  autofocus?: boolean;
  /** Shown here if it names this field. One that names none marks the field: see `formErrorNote`. */
  formError?: FormError | undefined;
  /** Further attributes of the input, each after a space. */
  attributes?: Content;
}

type Preset = Partial<Field>;

// The script makes the button, so a page without scripts has none. The field is hidden again before
// it is sent, or the browser would keep the password among its suggestions for text fields.
const REVEAL = script(`for(const box of document.querySelectorAll('.secret')){
const input=box.firstElementChild,button=document.createElement('button');
button.type='button';
button.setAttribute('aria-controls',input.id);
button.innerHTML='<svg viewBox="0 0 24 24" aria-hidden="true"><path d="M2 12s3.6-7 10-7 10 7 10 7-3.6 7-10 7S2 12 2 12z"/><circle cx="12" cy="12" r="3"/><path class="stroke" d="M4 4l16 16"/></svg><span class="unseen"></span>';
const show=(on)=>{input.type=on?'text':'password';button.title=button.lastChild.textContent=box.dataset[on?'hide':'show']};
button.onclick=()=>show(input.type==='password');
input.form.addEventListener('submit',()=>show(false));
show(false);
box.append(button)}`);

function inputOf(given: Field): Markup {
  const { name, type = 'text', value, autocomplete, hint, formError } = given;
  const isNamed = formError?.field === name;
  const isInvalid = formError !== undefined && (isNamed || formError.field === undefined);
  const notes = [isInvalid && 'form-error', hint && `${name}-hint`].filter(Boolean).join(' ');
  const attributes = [
    type !== 'password' && markup` value="${value}"`,
    markup` autocomplete="${autocomplete}" spellcheck="false"`,
    given.attributes,
    !given.optional && markup` required`,
    (formError?.field === undefined ? given.autofocus : isNamed) && markup` autofocus`,
    isInvalid && markup` aria-invalid="true"`,
    notes && markup` aria-describedby="${notes}"`,
  ];
  return markup`<input id="${name}" name="${name}" type="${type}"${attributes}>`;
}

function labelled({ name, label, hint, formError }: Field, control: Markup): Markup {
  const error =
    formError?.field === name &&
    markup`<small class="error" id="form-error" role="alert">${formError.text}</small>`;
  return markup`<div class="field"><label for="${name}">${label}</label>
${control}${error}${hint && markup`<small id="${name}-hint">${hint}</small>`}</div>`;
}

export function field(given: Field): Markup {
  return labelled(given, inputOf(given));
}

export function passwordField(words: Words, preset: Preset = {}): Markup {
  const { show, hide } = words.password;
  const given: Field = {
    name: 'password',
    label: words.signIn.password,
    autocomplete: 'current-password',
    ...preset,
    type: 'password',
    attributes: [markup` autocapitalize="none"`, preset.attributes],
  };
  const box = markup`<div class="secret" data-show="${show}" data-hide="${hide}">${inputOf(given)}</div>${REVEAL}`;
  return labelled(given, box);
}

/** For a password that goes to `checkNewPassword`. */
export function newPasswordField(words: Words, preset: Preset = {}): Markup {
  return passwordField(words, {
    label: words.password.new,
    autocomplete: 'new-password',
    hint: words.password.rule(MIN_PASSWORD_LENGTH),
    attributes: markup` minlength="${String(MIN_PASSWORD_LENGTH)}"`,
    ...preset,
  });
}

/** Tells a password manager which entry a new password belongs to. It is not sent. */
export function loginForPasswordManager(login: string): Markup {
  return markup`<input type="text" autocomplete="username" value="${login}" hidden>`;
}

/** A one-time code. With `letters`, a phone shows its whole keyboard. */
export function codeField(words: Words, preset: Preset & { letters?: boolean } = {}): Markup {
  const keyboard = preset.letters
    ? markup` autocapitalize="characters"`
    : markup` inputmode="numeric"`;
  return field({
    name: 'code',
    label: words.code,
    autocomplete: 'one-time-code',
    autofocus: true,
    ...preset,
    attributes: [markup` class="code"`, keyboard, preset.attributes],
  });
}
