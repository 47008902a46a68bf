-- Replicas of the previous release leave it alone, so what they change counts as the tenant's doing.
ALTER TABLE "clients" ADD COLUMN "registration_history" JSONB;
