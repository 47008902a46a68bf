-- It stays 0 until a signing secret is replaced, so that a token with no such epoch, as replicas of
-- the previous release make it, fits every secret that has never been replaced.
ALTER TABLE "clients" ADD COLUMN "signing_epoch" INTEGER NOT NULL DEFAULT 0;

CREATE TABLE "used_slugs" ("slug" TEXT NOT NULL PRIMARY KEY);

CREATE TABLE "pending_backfills" ("name" TEXT NOT NULL PRIMARY KEY);

-- Triggers, so that a deletion counts when a replica of the previous release makes it too.
CREATE FUNCTION "keep_used_slug"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('INSERT INTO %I.used_slugs VALUES ($1) ON CONFLICT DO NOTHING', TG_TABLE_SCHEMA)
  USING OLD.slug;
  RETURN NULL;
END
$$;

CREATE TRIGGER "tenants_keep_used_slug" AFTER DELETE ON "tenants"
  FOR EACH ROW EXECUTE FUNCTION "keep_used_slug"();

-- A new client with this id must not be sent them.
CREATE FUNCTION "drop_client_logouts"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format(
    'DELETE FROM %1$I.deliveries WHERE tenant_id = $1 AND recipient_id = $2 AND kind = ''logout''
       AND EXISTS (SELECT FROM %1$I.tenants WHERE id = $1)',
    TG_TABLE_SCHEMA
  ) USING OLD.tenant_id, OLD.id;
  RETURN NULL;
END
$$;

CREATE TRIGGER "clients_drop_logouts" AFTER DELETE ON "clients"
  FOR EACH ROW EXECUTE FUNCTION "drop_client_logouts"();

-- The tenants that were deleted before now. The NOT IN lets Postgres use the index on types.
INSERT INTO "used_slugs"
SELECT DISTINCT slug FROM (
  SELECT event FROM outbox WHERE event LIKE '%"grantlog.tenant.created.v1"%'
  UNION ALL
  SELECT json FROM audit_heads head JOIN audit_events ON tenant_key = head.key
  WHERE type = 'grantlog.tenant.created.v1'
    AND type NOT IN ('grantlog.token.issued.v1', 'grantlog.token.refreshed.v1')
    AND NOT EXISTS (SELECT FROM tenants WHERE tenants.id = head.tenant_id)
) AS created, substring(event FROM '"slug":"([a-z0-9-]{1,63})"') AS slug
WHERE slug IS NOT NULL;

-- The event log knows more of them, and may be in Kafka. The projection reads it.
INSERT INTO "pending_backfills"
SELECT 'used_slugs'
WHERE EXISTS (SELECT FROM tenants) OR EXISTS (SELECT FROM audit_heads) OR EXISTS (SELECT FROM outbox);
