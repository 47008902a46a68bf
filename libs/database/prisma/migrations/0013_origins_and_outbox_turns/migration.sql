-- What a preflight looks up: each origin of a client, after its tenant's id. GIN could take the
-- tenant as a column only with an extension. No origin that is looked up is long enough to be cut.
CREATE FUNCTION "origin_keys"(tenant TEXT, origins TEXT[]) RETURNS TEXT[]
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 10000 AS $$
  SELECT ARRAY(SELECT tenant || ' ' || left(origin, 400) FROM unnest(origins) AS origin)
$$;

-- With fastupdate, every look-up would also read a list of all the recent changes.
CREATE INDEX "clients_origins_idx" ON "clients" USING gin ("origin_keys"("tenant_id", "origins"))
  WITH (fastupdate = off) WHERE NOT "disabled";

-- Each registration counts these.
CREATE INDEX "clients_registered_idx" ON "clients" ("tenant_id") WHERE "source" = 'registration';

-- The relay takes the oldest rows of each tenant.
CREATE INDEX "outbox_tenant_id_id_idx" ON "outbox" ("tenant_id", "id");
