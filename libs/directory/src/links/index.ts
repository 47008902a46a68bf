export type { InvitationRecord } from './invitation-record.ts';
export type { InvitationWithLink } from './invitations.ts';
export { LinkRefusal } from './issue.ts';
export type { LinkOrder } from './links.ts';
export type { LinkApp } from './record.ts';
export type { HeldLink, LinkFault, OpenLink } from './use.ts';
