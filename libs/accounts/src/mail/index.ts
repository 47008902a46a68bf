export { mailLanguageOf, type MailLanguage } from './language.ts';
export { sendBy, shareOf } from './message.ts';
export type { MailKind, MailMessage, MailProof, MailShare, Notice } from './message.ts';
