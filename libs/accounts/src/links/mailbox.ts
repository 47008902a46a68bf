import { domainNameOf, type SignInPolicy } from '@grantlog/tenancy';

export const MAX_EMAIL_LENGTH = 254;

// The dot-atom of RFC 5322 §3.2.3, less the % and ! by which some servers relay to another host.
const MAILBOX = /^(?=[^@]{1,64}@)[\w#$&'*+/=?^`{|}~-]+(?:\.[\w#$&'*+/=?^`{|}~-]+)*@([^@]+)$/;

function domainOf(email: string): string | undefined {
  // Sign-in compares normalized text, so another spelling would take the login of another mailbox.
  if (email.length > MAX_EMAIL_LENGTH || email.normalize('NFKC') !== email) return undefined;
  const domain = MAILBOX.exec(email)?.[1];
  return domain === undefined || /[\p{C}\p{DI}\u3002]/u.test(domain)
    ? undefined
    : domainNameOf(domain);
}

/** Whether the text names one mailbox, in a way that every mail server reads alike. */
export function isPlainMailbox(email: string): boolean {
  return domainOf(email) !== undefined;
}

export function isAtAllowedDomain(
  { signUpDomains }: Pick<SignInPolicy, 'signUpDomains'>,
  email: string,
): boolean {
  return signUpDomains.length === 0 || signUpDomains.includes(domainOf(email) ?? '');
}
