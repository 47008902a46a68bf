-- With no foreign key, which would make the index wait for whoever has locked a tenant. The counts
-- are in no index, and a page keeps room, so that an update need not touch one.
CREATE TABLE audit_rollups (
  tenant_id TEXT NOT NULL,
  unit TEXT NOT NULL,
  start TIMESTAMPTZ(3) NOT NULL,
  client_id TEXT NOT NULL,
  tokens BIGINT NOT NULL,
  sign_ins BIGINT NOT NULL,
  failures BIGINT NOT NULL,
  PRIMARY KEY (tenant_id, unit, start, client_id)
) WITH (fillfactor = 80);
CREATE INDEX audit_rollups_unit_start_idx ON audit_rollups (unit, start);

-- A replica that keeps no rollups moves last_seq alone, which shows that events went uncounted.
ALTER TABLE audit_heads ADD COLUMN counted_seq BIGINT, ADD COLUMN counted_since TIMESTAMPTZ(3);

-- For a deleted tenant whose rows were erased by such a replica.
CREATE FUNCTION erase_rollups() RETURNS TRIGGER LANGUAGE plpgsql AS $$
BEGIN
  DELETE FROM audit_rollups WHERE tenant_id = NEW.tenant_id;
  RETURN NULL;
END
$$;
CREATE TRIGGER erase_rollups AFTER UPDATE OF state ON audit_heads FOR EACH ROW
  WHEN (NEW.state = 'erased' AND OLD.state <> 'erased') EXECUTE FUNCTION erase_rollups();
