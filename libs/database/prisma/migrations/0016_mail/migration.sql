ALTER TABLE tenants
  ADD COLUMN mail_server JSONB,
  ADD COLUMN sealed_mail_password TEXT,
  ADD COLUMN mail_inbox BOOLEAN NOT NULL DEFAULT false;

CREATE TABLE mail_messages (
  tenant_id TEXT NOT NULL REFERENCES tenants (id) ON DELETE CASCADE ON UPDATE CASCADE,
  id TEXT NOT NULL,
  user_id TEXT,
  kind TEXT NOT NULL,
  share TEXT NOT NULL,
  recipient_key TEXT,
  sealed_recipient TEXT,
  sealed_content TEXT,
  status TEXT NOT NULL,
  route TEXT,
  tries INTEGER NOT NULL DEFAULT 0,
  last_error TEXT,
  server_failed BOOLEAN NOT NULL DEFAULT false,
  last_tried_at TIMESTAMPTZ(3),
  leased BOOLEAN NOT NULL DEFAULT false,
  due_at TIMESTAMPTZ(3),
  expires_at TIMESTAMPTZ(3) NOT NULL,
  created_at TIMESTAMPTZ(3) NOT NULL,
  PRIMARY KEY (tenant_id, id),
  FOREIGN KEY (tenant_id, user_id) REFERENCES users (tenant_id, id) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE INDEX mail_messages_tenant_id_created_at_id_idx ON mail_messages (tenant_id, created_at, id);
CREATE INDEX mail_messages_tenant_id_user_id_idx ON mail_messages (tenant_id, user_id);
CREATE INDEX mail_messages_tenant_id_recipient_key_idx ON mail_messages (tenant_id, recipient_key);
CREATE INDEX mail_messages_created_at_idx ON mail_messages (created_at);
CREATE INDEX mail_messages_pending ON mail_messages (tenant_id, share, due_at) WHERE due_at IS NOT NULL;

CREATE TABLE mail_allowances (
  tenant_id TEXT PRIMARY KEY REFERENCES tenants (id) ON DELETE CASCADE ON UPDATE CASCADE,
  used INTEGER NOT NULL,
  renews_at TIMESTAMPTZ(3) NOT NULL
);
