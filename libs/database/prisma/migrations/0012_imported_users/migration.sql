-- A default, so that tenants made by replicas of the previous release get one too.
ALTER TABLE "tenants" ADD COLUMN "sub_salt" TEXT NOT NULL
  DEFAULT gen_random_uuid()::text || gen_random_uuid()::text;
ALTER TABLE "users" ADD COLUMN "sub" TEXT;
