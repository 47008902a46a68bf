CREATE TABLE invitations (
  tenant_id TEXT NOT NULL REFERENCES tenants (id) ON DELETE CASCADE ON UPDATE CASCADE,
  id TEXT NOT NULL,
  recipient_key TEXT NOT NULL,
  sealed_invitee TEXT NOT NULL,
  group_ids TEXT[],
  role_ids TEXT[],
  client_id TEXT,
  status TEXT NOT NULL,
  user_id TEXT,
  tenant_epoch INTEGER NOT NULL,
  life_seconds INTEGER NOT NULL,
  mailed_at TIMESTAMPTZ(3),
  expires_at TIMESTAMPTZ(3) NOT NULL,
  created_at TIMESTAMPTZ(3) NOT NULL,
  PRIMARY KEY (tenant_id, id),
  FOREIGN KEY (tenant_id, user_id) REFERENCES users (tenant_id, id) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE INDEX invitations_tenant_id_created_at_id_idx ON invitations (tenant_id, created_at, id);
CREATE INDEX invitations_tenant_id_recipient_key_idx ON invitations (tenant_id, recipient_key);
CREATE INDEX invitations_tenant_id_user_id_idx ON invitations (tenant_id, user_id);
CREATE INDEX invitations_expires_at_idx ON invitations (expires_at);

CREATE TABLE mail_links (
  tenant_id TEXT NOT NULL REFERENCES tenants (id) ON DELETE CASCADE ON UPDATE CASCADE,
  id TEXT NOT NULL,
  purpose TEXT NOT NULL,
  secret_hash TEXT NOT NULL,
  code_hash TEXT,
  mailed BOOLEAN NOT NULL,
  recipient_key TEXT NOT NULL,
  asker TEXT,
  sealed_details TEXT NOT NULL,
  user_id TEXT,
  invitation_id TEXT,
  tenant_epoch INTEGER NOT NULL,
  user_epoch INTEGER,
  expires_at TIMESTAMPTZ(3) NOT NULL,
  PRIMARY KEY (tenant_id, id),
  FOREIGN KEY (tenant_id, user_id) REFERENCES users (tenant_id, id) ON DELETE CASCADE ON UPDATE CASCADE,
  FOREIGN KEY (tenant_id, invitation_id) REFERENCES invitations (tenant_id, id) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE INDEX mail_links_secret_hash_idx ON mail_links (secret_hash);
CREATE INDEX mail_links_code_hash_idx ON mail_links (code_hash);
CREATE INDEX mail_links_tenant_id_recipient_key_idx ON mail_links (tenant_id, recipient_key);
CREATE INDEX mail_links_tenant_id_user_id_idx ON mail_links (tenant_id, user_id);
CREATE INDEX mail_links_tenant_id_invitation_id_idx ON mail_links (tenant_id, invitation_id);
CREATE INDEX mail_links_expires_at_idx ON mail_links (expires_at);

CREATE TABLE mail_link_counts (
  tenant_id TEXT NOT NULL REFERENCES tenants (id) ON DELETE CASCADE ON UPDATE CASCADE,
  key TEXT NOT NULL,
  used INTEGER NOT NULL,
  renews_at TIMESTAMPTZ(3) NOT NULL,
  PRIMARY KEY (tenant_id, key)
);
CREATE INDEX mail_link_counts_renews_at_idx ON mail_link_counts (renews_at);

-- A trigger, because replicas of every release change users. A hash that is only made stronger
-- leaves updated_at alone, and is no new password.
CREATE FUNCTION drop_mail_links() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  DELETE FROM mail_links WHERE tenant_id = NEW.tenant_id AND user_id = NEW.id;
  RETURN NULL;
END
$$;
CREATE TRIGGER drop_mail_links AFTER UPDATE OF email, password_hash, epoch, disabled ON users
  FOR EACH ROW WHEN (
    OLD.email <> NEW.email OR OLD.epoch <> NEW.epoch OR OLD.disabled <> NEW.disabled
    OR (OLD.password_hash <> NEW.password_hash AND OLD.updated_at <> NEW.updated_at))
  EXECUTE FUNCTION drop_mail_links();
