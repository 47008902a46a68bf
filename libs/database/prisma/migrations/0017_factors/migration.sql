CREATE TABLE user_factors (
  tenant_id TEXT NOT NULL,
  user_id TEXT NOT NULL,
  stamp TEXT NOT NULL DEFAULT '',
  user_version INTEGER NOT NULL DEFAULT 0,
  user_handle TEXT,
  PRIMARY KEY (tenant_id, user_id),
  FOREIGN KEY (tenant_id, user_id) REFERENCES users (tenant_id, id) ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE totp_factors (
  tenant_id TEXT NOT NULL,
  id TEXT NOT NULL,
  user_id TEXT NOT NULL,
  sealed_secret TEXT NOT NULL,
  last_step INTEGER NOT NULL,
  created_at TIMESTAMPTZ(3) NOT NULL,
  last_used_at TIMESTAMPTZ(3),
  PRIMARY KEY (tenant_id, id),
  FOREIGN KEY (tenant_id, user_id) REFERENCES users (tenant_id, id) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE UNIQUE INDEX totp_factors_tenant_id_user_id_key ON totp_factors (tenant_id, user_id);

CREATE TABLE passkeys (
  tenant_id TEXT NOT NULL,
  id TEXT NOT NULL,
  user_id TEXT NOT NULL,
  credential_id TEXT NOT NULL,
  public_key TEXT NOT NULL,
  rp_id TEXT NOT NULL,
  name TEXT NOT NULL,
  transports TEXT[],
  backup_eligible BOOLEAN NOT NULL,
  backed_up BOOLEAN NOT NULL,
  counter BIGINT NOT NULL,
  created_at TIMESTAMPTZ(3) NOT NULL,
  last_used_at TIMESTAMPTZ(3),
  PRIMARY KEY (tenant_id, id),
  FOREIGN KEY (tenant_id, user_id) REFERENCES users (tenant_id, id) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE UNIQUE INDEX passkeys_tenant_id_credential_id_key ON passkeys (tenant_id, credential_id);
CREATE INDEX passkeys_tenant_id_user_id_idx ON passkeys (tenant_id, user_id);

CREATE TABLE used_passkey_challenges (
  tenant_id TEXT NOT NULL REFERENCES tenants (id) ON DELETE CASCADE ON UPDATE CASCADE,
  hash TEXT NOT NULL,
  expires_at TIMESTAMPTZ(3) NOT NULL,
  PRIMARY KEY (tenant_id, hash)
);
CREATE INDEX used_passkey_challenges_expires_at_idx ON used_passkey_challenges (expires_at);

CREATE TABLE recovery_codes (
  tenant_id TEXT NOT NULL,
  user_id TEXT NOT NULL,
  id TEXT NOT NULL,
  hash TEXT NOT NULL,
  user_version INTEGER NOT NULL,
  PRIMARY KEY (tenant_id, user_id, id),
  FOREIGN KEY (tenant_id, user_id) REFERENCES users (tenant_id, id) ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE factor_attempts (
  tenant_id TEXT NOT NULL,
  user_id TEXT NOT NULL,
  method TEXT NOT NULL,
  failures INTEGER NOT NULL,
  blocked_until TIMESTAMPTZ(3),
  PRIMARY KEY (tenant_id, user_id, method),
  FOREIGN KEY (tenant_id, user_id) REFERENCES users (tenant_id, id) ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE reconciliations (time TIMESTAMPTZ(3) PRIMARY KEY);
