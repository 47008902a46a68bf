/** Where a tenant's mail goes: to its own server, to the operator's, or to the demo's inbox. */
export type MailRoute = 'tenant' | 'operator' | 'inbox';

/** What an installation offers to a tenant that has no mail server. */
export interface SharedMail {
  operatorServer: boolean;
  /** True only in the embedded mode, while its demo is on. */
  demoInbox: boolean;
}

export function mailRouteOf(
  tenant: { mailServer: unknown; mailInbox: boolean },
  shared: SharedMail | undefined,
): MailRoute | undefined {
  if (tenant.mailServer !== null) return 'tenant';
  if (shared?.operatorServer) return 'operator';
  return shared?.demoInbox && tenant.mailInbox ? 'inbox' : undefined;
}

export function canSendMail(tenant: { mailRoute?: MailRoute | undefined }): boolean {
  return tenant.mailRoute !== undefined;
}
