-- Null means passwords alone, so neither a tenant that exists nor one that a replica of the previous
-- release makes gains a way in.
ALTER TABLE "tenants" ADD COLUMN "sign_in" JSONB;
