/** Two ways to prove that one reads a mailbox. */
export interface MailProof {
  link: string;
  /** Shown as it is given. */
  code: string;
  /** Where to type the code, if no page is waiting for it. */
  codeUrl?: string | undefined;
  /** In seconds since 1970. The message is not sent after it. */
  expiresAt: number;
}

export interface ProofMessage extends MailProof {
  kind: 'signUp' | 'invitation' | 'verifyEmail' | 'resetPassword' | 'confirmNewEmail';
}

/** Tells a user what has happened to their account. */
export type Notice =
  /** To the old e-mail address. */
  | { kind: 'emailChanged'; newEmail: string }
  | { kind: 'passwordChanged'; byAdmin: boolean }
  | { kind: 'factorAdded' | 'factorRemoved'; factor: 'totp' | 'passkey'; name?: string | undefined }
  | { kind: 'factorsReset' }
  | { kind: 'recoveryCodesRenewed' }
  | { kind: 'recoveryCodeUsed'; remaining: number }
  | { kind: 'accountDeleted' };

export type MailMessage =
  | ProofMessage
  | Notice
  /** Answers a sign-up with an e-mail address that is taken. */
  | { kind: 'accountExists'; signInUrl: string; resetUrl?: string | undefined }
  | { kind: 'test' };

export type MailKind = MailMessage['kind'];

/** A tenant's queue has three parts, so that a flood of one sort of mail keeps no other out. */
export type MailShare = 'requested' | 'admin' | 'notice';

const SHARES: Partial<Record<MailKind, MailShare>> = {
  signUp: 'requested',
  accountExists: 'requested',
  verifyEmail: 'requested',
  resetPassword: 'requested',
  confirmNewEmail: 'requested',
  invitation: 'admin',
  test: 'admin',
};

export const shareOf = (kind: MailKind): MailShare => SHARES[kind] ?? 'notice';

const ANSWER_SECONDS = 3600;
const NOTICE_SECONDS = 3 * 86_400;

/** When a message that has not been sent is given up, in seconds since 1970. */
export function sendBy(message: MailMessage, now: number): number {
  if ('expiresAt' in message) return message.expiresAt;
  return now + (shareOf(message.kind) === 'notice' ? NOTICE_SECONDS : ANSWER_SECONDS);
}
