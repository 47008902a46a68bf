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

/** Replacing the master key goes through this list, and loses a column that is missing from it. */
export const ENCRYPTED_COLUMNS: readonly EncryptedColumn[] = [
  TENANT_SECRET,
  PREVIOUS_TENANT_SECRETS,
  PRIVATE_KEY,
  SIGNING_SECRET,
  TOTP_SECRET,
  WEBHOOK_SECRET,
  { ...WEBHOOK_SECRET, column: 'sealed_previous_secret' },
];
