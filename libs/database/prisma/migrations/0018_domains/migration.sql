-- With no domain, the issuer is the URL with the slug, as replicas of the previous release assume.
ALTER TABLE "tenants"
  ADD COLUMN "issuer_domain" TEXT,
  ADD COLUMN "issuer_epoch" INTEGER NOT NULL DEFAULT 0;

CREATE TABLE "domains" (
  "tenant_id" TEXT NOT NULL REFERENCES "tenants" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
  "name" TEXT NOT NULL,
  "challenge" TEXT NOT NULL,
  "epoch" INTEGER,
  "verified_at" TIMESTAMPTZ(3),
  "last_check" JSONB,
  "created_at" TIMESTAMPTZ(3) NOT NULL,
  PRIMARY KEY ("tenant_id", "name")
);

-- No foreign key: the row outlives its tenant.
CREATE TABLE "used_domains" (
  "name" TEXT NOT NULL PRIMARY KEY,
  "tenant_id" TEXT NOT NULL
);

ALTER TABLE "audit_grants" ADD COLUMN "domain" TEXT;

ALTER TABLE "deliveries" ADD COLUMN "domain" TEXT;
