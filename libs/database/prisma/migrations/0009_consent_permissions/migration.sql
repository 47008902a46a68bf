-- Null in the rows of the previous release, whose replicas go on writing only the other columns.
-- What such a row proves is worked out when it is first read.
ALTER TABLE "consents" ADD COLUMN "permissions" JSONB;

ALTER TABLE "clients"
  ADD COLUMN "was_first_party" BOOLEAN NOT NULL DEFAULT false,
  ADD COLUMN "invited" BOOLEAN;

-- The previous release stored a consent to these clients without asking the user.
UPDATE "clients" SET "was_first_party" = true WHERE "settings"->>'firstParty' = 'true';

-- Only the event of a registration names its token, and the audit index will drop that event.
-- It is matched as text, since Postgres refuses some JSON. A quote inside a value is escaped.
UPDATE "clients" SET "invited" = true
FROM "audit_heads" head
  JOIN "audit_events" event ON event."tenant_key" = head."key"
WHERE event."type" = 'grantlog.client.created.v1' AND event."json" LIKE '%"initialTokenId":"%'
  AND "clients"."tenant_id" = head."tenant_id" AND "clients"."source" = 'registration'
  AND "clients"."id" = substring(event."json" FROM '"clientId":"([^"]+)"');
