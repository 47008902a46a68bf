-- A default, so that tenants made by replicas of the previous release get one too.
ALTER TABLE "tenants" ADD COLUMN "sub_salt" TEXT NOT NULL
  DEFAULT gen_random_uuid()::text || gen_random_uuid()::text;
ALTER TABLE "users" ADD COLUMN "sub" TEXT;

-- What a search by part of a name looks up: each run of three bytes, marked with its tenant. Bytes
-- are quick to walk, and make one Chinese character enough. pg_trgm would do much the same, but a
-- plain role may not be allowed to create an extension.
CREATE FUNCTION "search_grams"(tenant TEXT, content TEXT) RETURNS INTEGER[]
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE COST 10000 AS $$
DECLARE
  bytes BYTEA := convert_to(lower(content), 'UTF8');
  mark INTEGER := hashtext(tenant);
  grams INTEGER[] := '{}';
BEGIN
  FOR place IN 0 .. length(bytes) - 3 LOOP
    grams[place] := mark # (get_byte(bytes, place) * 65536 + get_byte(bytes, place + 1) * 256
      + get_byte(bytes, place + 2));
  END LOOP;
  RETURN grams;
END
$$;

-- Indexing the users who are there would lock the table for long. They start outside the index, and
-- the services bring them in. Every later row is in it, whichever release writes it.
ALTER TABLE "users" ADD COLUMN "search_indexed" BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE "users" ALTER COLUMN "search_indexed" SET DEFAULT true;
CREATE INDEX "users_awaiting_search_idx" ON "users" ("tenant_id") WHERE NOT "search_indexed";
CREATE INDEX "users_search_idx" ON "users" USING gin ("search_grams"("tenant_id",
  "email_key" || ' ' || coalesce("username_key", '') || ' ' || coalesce("name", '')))
  WHERE "search_indexed";
-- The planner ignores a partial index's statistics, and gathering them would slow every ANALYZE.
ALTER INDEX "users_search_idx" ALTER COLUMN 1 SET STATISTICS 0;

-- Or each turn of the relay would read all the deleted rows that an import has left behind.
CREATE INDEX "outbox_unapplied_idx" ON "outbox" ("id") WHERE NOT "applied";
