ALTER TABLE "tenants" ADD COLUMN "access_version" INTEGER NOT NULL DEFAULT 0;
ALTER TABLE "users" ADD COLUMN "version" INTEGER NOT NULL DEFAULT 0;

CREATE TABLE roles (
  tenant_id TEXT NOT NULL REFERENCES tenants (id) ON DELETE CASCADE ON UPDATE CASCADE,
  id TEXT NOT NULL,
  name TEXT NOT NULL,
  name_key TEXT NOT NULL,
  description TEXT,
  created_at TIMESTAMPTZ(3) NOT NULL,
  PRIMARY KEY (tenant_id, id)
);
CREATE UNIQUE INDEX roles_tenant_id_name_key_key ON roles (tenant_id, name_key);
CREATE INDEX roles_tenant_id_created_at_id_idx ON roles (tenant_id, created_at, id);

-- A permission goes with its API, and so never passes to a later API with the same resource.
CREATE TABLE role_permissions (
  tenant_id TEXT NOT NULL,
  role_id TEXT NOT NULL,
  position INTEGER NOT NULL,
  scope TEXT NOT NULL,
  resource TEXT,
  PRIMARY KEY (tenant_id, role_id, position),
  FOREIGN KEY (tenant_id, role_id) REFERENCES roles (tenant_id, id) ON DELETE CASCADE ON UPDATE CASCADE,
  FOREIGN KEY (tenant_id, resource) REFERENCES apis (tenant_id, id) ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE groups (
  tenant_id TEXT NOT NULL REFERENCES tenants (id) ON DELETE CASCADE ON UPDATE CASCADE,
  id TEXT NOT NULL,
  name TEXT NOT NULL,
  name_key TEXT NOT NULL,
  description TEXT,
  created_at TIMESTAMPTZ(3) NOT NULL,
  PRIMARY KEY (tenant_id, id)
);
CREATE UNIQUE INDEX groups_tenant_id_name_key_key ON groups (tenant_id, name_key);
CREATE INDEX groups_tenant_id_created_at_id_idx ON groups (tenant_id, created_at, id);

CREATE TABLE group_roles (
  tenant_id TEXT NOT NULL,
  group_id TEXT NOT NULL,
  role_id TEXT NOT NULL,
  PRIMARY KEY (tenant_id, group_id, role_id),
  FOREIGN KEY (tenant_id, group_id) REFERENCES groups (tenant_id, id) ON DELETE CASCADE ON UPDATE CASCADE,
  FOREIGN KEY (tenant_id, role_id) REFERENCES roles (tenant_id, id) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE INDEX group_roles_tenant_id_role_id_idx ON group_roles (tenant_id, role_id);

CREATE TABLE group_members (
  tenant_id TEXT NOT NULL,
  user_id TEXT NOT NULL,
  group_id TEXT NOT NULL,
  source TEXT NOT NULL,
  user_version INTEGER NOT NULL,
  PRIMARY KEY (tenant_id, user_id, group_id, source),
  FOREIGN KEY (tenant_id, user_id) REFERENCES users (tenant_id, id) ON DELETE CASCADE ON UPDATE CASCADE,
  FOREIGN KEY (tenant_id, group_id) REFERENCES groups (tenant_id, id) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE INDEX group_members_tenant_id_group_id_user_id_idx ON group_members (tenant_id, group_id, user_id);

CREATE TABLE user_roles (
  tenant_id TEXT NOT NULL,
  user_id TEXT NOT NULL,
  role_id TEXT NOT NULL,
  source TEXT NOT NULL,
  user_version INTEGER NOT NULL,
  PRIMARY KEY (tenant_id, user_id, role_id, source),
  FOREIGN KEY (tenant_id, user_id) REFERENCES users (tenant_id, id) ON DELETE CASCADE ON UPDATE CASCADE,
  FOREIGN KEY (tenant_id, role_id) REFERENCES roles (tenant_id, id) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE INDEX user_roles_tenant_id_role_id_user_id_idx ON user_roles (tenant_id, role_id, user_id);
