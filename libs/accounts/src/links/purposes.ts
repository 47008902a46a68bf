import type { SignInPolicy } from '@grantlog/tenancy';
import type { ProofMessage } from '../mail/message.ts';
import { isAtAllowedDomain } from './mailbox.ts';

export type LinkPurpose = ProofMessage['kind'];

/** The page that each kind of link opens, under the issuer. */
export const LINK_PATHS: Record<LinkPurpose, string> = {
  signUp: '/sign-up/confirm',
  invitation: '/invitation',
  verifyEmail: '/email/verify',
  resetPassword: '/reset/confirm',
  confirmNewEmail: '/email/change',
};

/** The page on which each kind of code is typed. */
export const codePath = (purpose: LinkPurpose): string => `${LINK_PATHS[purpose]}/code`;

export const LINK_LIMITS = {
  /**
   * The life of a link, and the window of every count. They are equal, so someone whose allowance
   * a stranger has used up holds a link that works until it is renewed.
   */
  seconds: 3600,
  /** For one e-mail address and purpose. */
  messages: 5,
  /** For one e-mail address and purpose, however many codes were sent. */
  guesses: 5,
} as const;

/** Whether the tenant lets a link of this kind be sent or used. */
export function isPurposeOn(policy: SignInPolicy, purpose: LinkPurpose): boolean {
  if (purpose === 'signUp') return policy.signUp;
  if (purpose === 'resetPassword') return policy.passwordReset;
  return purpose === 'confirmNewEmail' ? policy.editProfile : true;
}

/** An admin may invite anyone. Users choose their own e-mail addresses within `signUpDomains`. */
export function allowsLink(policy: SignInPolicy, purpose: LinkPurpose, email: string): boolean {
  const isChosen = purpose === 'signUp' || purpose === 'confirmNewEmail';
  return isPurposeOn(policy, purpose) && (!isChosen || isAtAllowedDomain(policy, email));
}
