/** A column of values encrypted under the master key. */
export interface EncryptedColumn {
  table: string;
  column: string;
  /** SQL for the id of a row's tenant. Together with the row's `id`, it is unique and indexed. */
  tenantColumn: string;
  /** The context that a row's value is encrypted in. */
  context(tenantId: string, id: string): string;
}

export const TENANT_SECRET: EncryptedColumn = {
  table: 'tenants',
  column: 'sealed_secret',
  tenantColumn: 'id',
  context: (tenantId) => `tenant secret ${tenantId}`,
};

export const PREVIOUS_TENANT_SECRETS: EncryptedColumn = {
  ...TENANT_SECRET,
  column: 'sealed_previous_secrets',
  context: (tenantId) => `previous tenant secrets ${tenantId}`,
};

export const PRIVATE_KEY: EncryptedColumn = {
  table: 'signing_keys',
  column: 'sealed_private_key',
  tenantColumn: 'tenant_id',
  context: (tenantId, id) => `private key ${tenantId} ${id}`,
};

export const SIGNING_SECRET: EncryptedColumn = {
  table: 'clients',
  column: 'sealed_signing_secret',
  tenantColumn: 'tenant_id',
  context: (tenantId, id) => `signing secret ${tenantId} ${id}`,
};

export const WEBHOOK_SECRET: EncryptedColumn = {
  table: 'webhooks',
  column: 'sealed_secret',
  tenantColumn: 'tenant_id',
  context: (tenantId, id) => `webhook/${tenantId}/${id}`,
};

export const TOTP_SECRET: EncryptedColumn = {
  table: 'totp_factors',
  column: 'sealed_secret',
  tenantColumn: 'tenant_id',
  context: (tenantId, id) => `totp secret ${tenantId} ${id}`,
};

export const MAIL_PASSWORD: EncryptedColumn = {
  ...TENANT_SECRET,
  column: 'sealed_mail_password',
  context: (tenantId) => `mail password ${tenantId}`,
};

export const MAIL_RECIPIENT: EncryptedColumn = {
  table: 'mail_messages',
  column: 'sealed_recipient',
  tenantColumn: 'tenant_id',
  context: (tenantId, id) => `mail recipient ${tenantId} ${id}`,
};

export const MAIL_CONTENT: EncryptedColumn = {
  ...MAIL_RECIPIENT,
  column: 'sealed_content',
  context: (tenantId, id) => `mail content ${tenantId} ${id}`,
};

export const LINK_DETAILS: EncryptedColumn = {
  table: 'mail_links',
  column: 'sealed_details',
  tenantColumn: 'tenant_id',
  context: (tenantId, id) => `link details ${tenantId} ${id}`,
};

export const INVITEE: EncryptedColumn = {
  table: 'invitations',
  column: 'sealed_invitee',
  tenantColumn: 'tenant_id',
  context: (tenantId, id) => `invitee ${tenantId} ${id}`,
};

/** Replacing the master key goes through this list, and loses a column that is missing from it. */
export const ENCRYPTED_COLUMNS: readonly EncryptedColumn[] = [
  TENANT_SECRET,
  PREVIOUS_TENANT_SECRETS,
  PRIVATE_KEY,
  SIGNING_SECRET,
  MAIL_PASSWORD,
  MAIL_RECIPIENT,
  MAIL_CONTENT,
  LINK_DETAILS,
  INVITEE,
  TOTP_SECRET,
  WEBHOOK_SECRET,
  { ...WEBHOOK_SECRET, column: 'sealed_previous_secret' },
];
