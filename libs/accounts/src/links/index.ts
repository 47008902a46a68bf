export { appUrlOf } from './app-url.ts';
export { parseInvitation, type NewInvitation } from './invitation.ts';
export { isAtAllowedDomain, isPlainMailbox, MAX_EMAIL_LENGTH } from './mailbox.ts';
export {
  allowsLink,
  codePath,
  isPurposeOn,
  LINK_LIMITS,
  LINK_PATHS,
  type LinkPurpose,
} from './purposes.ts';
