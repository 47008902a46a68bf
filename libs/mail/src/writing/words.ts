import type { MailKind, MailMessage } from '@grantlog/accounts';

/** What a message says, as plain text. The layouts escape it. */
export interface Letter {
  subject: string;
  heading: string;
  body: string;
  /** The label of the button, for a message that has a link. */
  action?: string;
  closing?: string;
}

export interface Occasion {
  tenant: string;
  /** When it happened, in the reader's language. */
  time: string;
}

type Letters = {
  [Kind in MailKind]: (message: MailMessage & { kind: Kind }, occasion: Occasion) => Letter;
};

export interface Words {
  /** RFC 5646. */
  tag: string;
  letters: Letters;
  code: string;
  codePage: string;
  /** Takes a span such as "in 30 minutes". */
  expiry(span: string): string;
  pasteLink: string;
  forgotPassword: string;
  support: string;
  terms: string;
  privacy: string;
}
