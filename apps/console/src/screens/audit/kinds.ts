/** Kinds of event by their names in the URL. A type may be of several kinds. */
export const KINDS = new Map(
  Object.entries({
    'sign-ins': { label: 'Sign-ins', types: 'session.* signin.* factor.failed throttle.*' },
    failures: {
      label: 'Failures',
      types: 'signin.failed factor.failed client.rejected grant.denied spend.voided',
    },
    tokens: { label: 'Tokens', types: 'token.* spend.* device.* request.* assertion.*' },
    grants: { label: 'Grants and consents', types: 'grant.* consent.*' },
    revocations: {
      label: 'Revocations',
      types: `token.revoked grant.revoked consent.withdrawn user.revoked user.disabled user.erased
        client.revoked client.disabled client.deleted key.revoked domain.removed tenant.revoked
        tenant.suspended apikey.revoked`,
    },
    users: { label: 'Users and invitations', types: 'user.* password.* invitation.* link.*' },
    factors: { label: 'Second factors', types: 'factor.* recoverycodes.*' },
    access: { label: 'Groups and roles', types: 'group.* role.* membership.*' },
    clients: { label: 'Clients and APIs', types: 'client.* api.* initialtoken.*' },
    admins: { label: 'Admins and API keys', types: 'admin.* apikey.* console.*' },
    keys: { label: 'Signing keys', types: 'key.*' },
    webhooks: { label: 'Webhooks', types: 'webhook.* delivery.*' },
    tenant: { label: 'Tenant settings', types: 'tenant.* domain.* issuer.* mail.*' },
  }),
);

/** Anything that is not a kind is taken as types, with commas between them. */
export function typesOf(kind: string): string[] {
  return (KINDS.get(kind)?.types ?? kind).split(/[\s,]+/).filter(Boolean);
}
