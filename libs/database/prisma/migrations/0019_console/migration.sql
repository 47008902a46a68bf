CREATE TABLE console_admins (
  tenant_id TEXT NOT NULL,
  user_id TEXT NOT NULL,
  role TEXT NOT NULL,
  created_at TIMESTAMPTZ(3) NOT NULL,
  PRIMARY KEY (tenant_id, user_id),
  FOREIGN KEY (tenant_id, user_id) REFERENCES users (tenant_id, id) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE INDEX console_admins_tenant_id_created_at_user_id_idx ON console_admins (tenant_id, created_at, user_id);

-- A user's sessions go with their role, so giving the role again brings none back.
CREATE TABLE console_sessions (
  hash TEXT NOT NULL PRIMARY KEY,
  is_ticket BOOLEAN NOT NULL,
  challenge TEXT,
  operator_proof TEXT,
  tenant_id TEXT,
  tenant_epoch INTEGER,
  api_key_id TEXT REFERENCES api_keys (id) ON DELETE CASCADE ON UPDATE CASCADE,
  user_id TEXT,
  user_epoch INTEGER,
  browser_session_id TEXT,
  acr TEXT,
  created_at TIMESTAMPTZ(3) NOT NULL,
  expires_at TIMESTAMPTZ(3) NOT NULL,
  ends_at TIMESTAMPTZ(3) NOT NULL,
  FOREIGN KEY (tenant_id, user_id) REFERENCES console_admins (tenant_id, user_id) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE INDEX console_sessions_tenant_id_user_id_idx ON console_sessions (tenant_id, user_id);
CREATE INDEX console_sessions_api_key_id_idx ON console_sessions (api_key_id);
CREATE INDEX console_sessions_expires_at_idx ON console_sessions (expires_at);
