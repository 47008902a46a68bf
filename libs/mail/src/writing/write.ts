import type { MailKind, MailLanguage, MailMessage } from '@grantlog/accounts';
import { DAY_SECONDS, toSeconds } from '@grantlog/runtime';
import { chinese } from './chinese.ts';
import { english } from './english.ts';
import { htmlOf } from './html.ts';
import type { Brand, Link, Sheet } from './sheet.ts';
import { textOf } from './text.ts';
import type { Letter, Occasion, Words } from './words.ts';

const WORDS: Record<MailLanguage, Words> = { en: english, zh: chinese };

export interface WrittenMail {
  subject: string;
  text: string;
  html: string;
}

interface Writing {
  message: MailMessage;
  language: MailLanguage;
  brand: Brand;
  /** When the message was caused, which can be long before it is sent. */
  causedAt: Date;
  now: Date;
}

function letterOf<Kind extends MailKind>(
  { letters }: Words,
  kind: Kind,
  message: MailMessage & { kind: Kind },
  occasion: Occasion,
): Letter {
  return letters[kind](message, occasion);
}

function spanOf(seconds: number, tag: string): string {
  const format = new Intl.RelativeTimeFormat(tag);
  // Rounded down, after a little slack, so that an hour that began just now still reads as one.
  const left = seconds + 30;
  if (left >= 2 * DAY_SECONDS) return format.format(Math.floor(left / DAY_SECONDS), 'day');
  if (left >= 3600) return format.format(Math.floor(left / 3600), 'hour');
  return format.format(Math.max(1, Math.floor(left / 60)), 'minute');
}

function timeOf(time: Date, tag: string): string {
  const style = { dateStyle: 'long', timeStyle: 'short', hourCycle: 'h23' } as const;
  return `${time.toLocaleString(tag, { ...style, timeZone: 'UTC' })} UTC`;
}

function linkTo(url: string | undefined, label: string | undefined): Link | undefined {
  return url && label ? { url, label } : undefined;
}

function linksOf(
  { message, now }: Writing,
  words: Words,
  action: string | undefined,
): Pick<Sheet, 'button' | 'proof' | 'aside'> {
  if (message.kind === 'accountExists') {
    const aside = linkTo(message.resetUrl, words.forgotPassword);
    return { button: linkTo(message.signInUrl, action), aside };
  }
  if (!('link' in message)) return {};
  const expiry = words.expiry(spanOf(message.expiresAt - toSeconds(now.getTime()), words.tag));
  const proof = { intro: words.code, code: message.code, expiry };
  return {
    button: linkTo(message.link, action),
    proof,
    aside: linkTo(message.codeUrl, words.codePage),
  };
}

export function writeMail(writing: Writing): WrittenMail {
  const { message, brand } = writing;
  const words = WORDS[writing.language];
  const occasion = { tenant: brand.name, time: timeOf(writing.causedAt, words.tag) };
  const { action, ...letter } = letterOf(words, message.kind, message, occasion);
  const { supportUrl, termsUrl, privacyUrl } = brand.branding;
  const footer = [
    linkTo(supportUrl, words.support),
    linkTo(termsUrl, words.terms),
    linkTo(privacyUrl, words.privacy),
  ].filter((link) => link !== undefined);
  const { tag, pasteLink } = words;
  const sheet = { ...letter, ...linksOf(writing, words, action), tag, brand, pasteLink, footer };
  return { subject: letter.subject, text: textOf(sheet), html: htmlOf(sheet) };
}
