-- Both stay 0 until an API is deleted, so that a grant with no epoch for its APIs, as replicas of the
-- previous release make it, fits every API that has never been replaced.
ALTER TABLE "tenants" ADD COLUMN "api_epoch" INTEGER NOT NULL DEFAULT 0;
ALTER TABLE "apis" ADD COLUMN "epoch" INTEGER NOT NULL DEFAULT 0;
