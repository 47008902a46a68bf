import { mailDomainOf } from '@grantlog/tenancy';

// RFC 5321 §4.1.2, with the non-ASCII text of RFC 6531 §3.3.
const ATOM = "[\\w!#$%&'*+/=?^`{|}~\\u{80}-\\u{10ffff}-]+";
const DOT_STRING = new RegExp(`^${ATOM}(?:\\.${ATOM})*$`, 'u');
const QUOTED_STRING = /^"(?:[^"\\]|\\[ -~])+"$/;
// Software on the way has been known to cut at a bracket, and to decode an encoded word.
const UNSAFE = /[\s\p{Cc}<>]|=\?.*\?=/u;

/**
 * A stored e-mail address as SMTP spells exactly that one mailbox, or undefined if it cannot.
 * Nothing is dropped or repaired, since what was left could be someone else's mailbox.
 */
export function recipientOf(email: string): string | undefined {
  const [local, host = '', ...more] = email.split('@');
  const domain = mailDomainOf(host);
  if (!local || !domain || more.length > 0 || UNSAFE.test(local)) return undefined;
  if (DOT_STRING.test(local) || QUOTED_STRING.test(local)) return `${local}@${domain}`;
  return `"${local.replace(/["\\]/g, '\\$&')}"@${domain}`;
}
