-- Triggers fill these two tables, because replicas of the previous release go on writing the audit
-- index during an upgrade, and an event is indexed only once.
CREATE TABLE audit_sessions (
  tenant_id TEXT NOT NULL,
  id TEXT NOT NULL,
  user_id TEXT NOT NULL,
  cookie_hash TEXT NOT NULL,
  address TEXT,
  signed_in_at TIMESTAMPTZ(3) NOT NULL,
  expires_at TIMESTAMPTZ(3) NOT NULL,
  PRIMARY KEY (tenant_id, id)
);
CREATE INDEX audit_sessions_tenant_id_signed_in_at_id_idx
  ON audit_sessions (tenant_id, signed_in_at, id);
CREATE INDEX audit_sessions_tenant_id_user_id_signed_in_at_id_idx
  ON audit_sessions (tenant_id, user_id, signed_in_at, id);
CREATE INDEX audit_sessions_expires_at_idx ON audit_sessions (expires_at);

-- With no foreign key, which would make the index wait for whoever has locked a user.
CREATE TABLE last_sign_ins (
  tenant_id TEXT NOT NULL,
  user_id TEXT NOT NULL,
  time TIMESTAMPTZ(3) NOT NULL,
  PRIMARY KEY (tenant_id, user_id)
);

-- No record may stop the index, so one that Postgres cannot read gives null, or no row.
CREATE FUNCTION event_in(content TEXT) RETURNS JSONB LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
  RETURN content::jsonb;
EXCEPTION WHEN data_exception OR program_limit_exceeded THEN
  RETURN NULL;
END
$$;

CREATE FUNCTION session_in(content TEXT, happened TIMESTAMPTZ) RETURNS SETOF audit_sessions
LANGUAGE plpgsql STABLE ROWS 1 AS $$
DECLARE
  event JSONB := event_in(content);
  session JSONB := event #> '{data,session}';
BEGIN
  RETURN QUERY SELECT event ->> 'tenantid', session ->> 'id', session ->> 'userId',
    session ->> 'hash', event #>> '{data,address}', happened::timestamptz(3),
    to_timestamp((session ->> 'expiresAt')::bigint)::timestamptz(3)
  WHERE octet_length((session ->> 'id') || (session ->> 'userId') || (session ->> 'hash')) <= 1000
    AND session ->> 'expiresAt' ~ '^[0-9]{1,11}$';
END
$$;

CREATE FUNCTION note_sign_in(tenant TEXT, who TEXT, happened TIMESTAMPTZ) RETURNS VOID
LANGUAGE sql AS $$
  INSERT INTO last_sign_ins SELECT tenant_id, id, happened FROM users
  WHERE tenant_id = tenant AND id = who
  ON CONFLICT (tenant_id, user_id) DO UPDATE SET time = greatest(last_sign_ins.time, excluded.time)
$$;

-- A restore or a move brings the two tables' own rows.
CREATE FUNCTION is_copying() RETURNS BOOLEAN LANGUAGE sql STABLE AS $$
  SELECT coalesce(current_setting('grantlog.copying', true), '') = 'on'
$$;

-- A user's events keep their order in the log, so the last one has the session's latest cookie.
CREATE FUNCTION index_session() RETURNS TRIGGER LANGUAGE plpgsql AS $$
DECLARE
  started audit_sessions;
BEGIN
  FOR started IN SELECT * FROM session_in(NEW.json, NEW.time) LOOP
    INSERT INTO audit_sessions SELECT started.*
    ON CONFLICT (tenant_id, id) DO UPDATE
    SET cookie_hash = excluded.cookie_hash, address = excluded.address,
      signed_in_at = excluded.signed_in_at,
      expires_at = greatest(audit_sessions.expires_at, excluded.expires_at);
    PERFORM note_sign_in(started.tenant_id, started.user_id, NEW.time);
  END LOOP;
  RETURN NULL;
END
$$;
CREATE TRIGGER index_session AFTER INSERT ON audit_events FOR EACH ROW
  WHEN (NEW.type = 'grantlog.session.started.v1' AND NOT is_copying())
  EXECUTE FUNCTION index_session();

CREATE FUNCTION index_password_grant() RETURNS TRIGGER LANGUAGE plpgsql AS $$
BEGIN
  PERFORM note_sign_in(NEW.tenant_id, NEW.user_id, NEW.created_at);
  RETURN NULL;
END
$$;
CREATE TRIGGER index_password_grant AFTER INSERT ON audit_grants FOR EACH ROW
  WHEN (strpos(NEW.json, '"grantType":"password"') > 0 AND NOT is_copying())
  EXECUTE FUNCTION index_password_grant();

-- A tenant's events are indexed under one lock, so a later sign-in finds the user gone.
CREATE FUNCTION index_erasure() RETURNS TRIGGER LANGUAGE plpgsql AS $$
DECLARE
  event JSONB := event_in(NEW.json);
  tenant TEXT := event ->> 'tenantid';
  who TEXT := event #>> '{data,userId}';
BEGIN
  DELETE FROM last_sign_ins WHERE tenant_id = tenant AND user_id = who;
  RETURN NULL;
END
$$;
CREATE TRIGGER index_erasure AFTER INSERT ON audit_events FOR EACH ROW
  WHEN (NEW.type = 'grantlog.user.erased.v1') EXECUTE FUNCTION index_erasure();

-- For a deleted tenant whose rows were erased by a replica that does not know these tables.
CREATE FUNCTION erase_sign_ins() RETURNS TRIGGER LANGUAGE plpgsql AS $$
BEGIN
  DELETE FROM audit_sessions WHERE tenant_id = NEW.tenant_id;
  DELETE FROM last_sign_ins WHERE tenant_id = NEW.tenant_id;
  RETURN NULL;
END
$$;
CREATE TRIGGER erase_sign_ins AFTER UPDATE OF state ON audit_heads FOR EACH ROW
  WHEN (NEW.state = 'erased' AND OLD.state <> 'erased') EXECUTE FUNCTION erase_sign_ins();

-- Adds what the index had before the triggers. That can take minutes, so `migrate` calls it once the
-- migrations are committed, and their locks are released.
CREATE FUNCTION backfill_sign_ins() RETURNS VOID LANGUAGE plpgsql AS $$
DECLARE
  open_sessions audit_sessions[];
  latest_sign_ins last_sign_ins[];
BEGIN
  WITH started AS (
    SELECT session.*, event.seq
    FROM audit_heads head
      JOIN audit_events event ON event.tenant_key = head.key,
      session_in(event.json, event.time) session
    WHERE head.state = 'live' AND event.type = 'grantlog.session.started.v1'
  ), sessions AS (
    SELECT DISTINCT ON (tenant_id, id) tenant_id, id, user_id, cookie_hash, address, signed_in_at,
      max(expires_at) OVER (PARTITION BY tenant_id, id) AS expires_at
    FROM started ORDER BY tenant_id, id, seq DESC
  ), sign_ins (tenant_id, user_id, time) AS (
    SELECT tenant_id, user_id, signed_in_at FROM started
    UNION ALL
    SELECT tenant_id, user_id, created_at FROM audit_grants
    WHERE strpos(json, '"grantType":"password"') > 0
    UNION ALL
    -- A grant's row stays for 30 days at least. Tokens are many, so few tenants' are read.
    SELECT head.tenant_id, event_in(event.json) #>> '{data,grant,userId}', event.time
    FROM audit_heads head JOIN audit_events event ON event.tenant_key = head.key
    WHERE head.tenant_id IN (SELECT tenant_id FROM clients WHERE settings -> 'grantTypes' ? 'password')
      AND event.time < now() - interval '29 days' AND event.user_key IS NOT NULL
      AND event.type = 'grantlog.token.issued.v1' AND strpos(event.json, '"grantType":"password"') > 0
  )
  SELECT array(SELECT ROW(sessions.*)::audit_sessions FROM sessions WHERE expires_at > now()),
    array(SELECT ROW(tenant_id, user_id, max(time))::last_sign_ins FROM sign_ins GROUP BY tenant_id, user_id)
  INTO open_sessions, latest_sign_ins;

  -- The index waits for the writes alone. Or it could deadlock with them, or miss a row that it erases.
  LOCK audit_heads IN EXCLUSIVE MODE;
  INSERT INTO audit_sessions
  SELECT * FROM unnest(open_sessions)
  WHERE tenant_id IN (SELECT tenant_id FROM audit_heads WHERE state = 'live')
  ON CONFLICT DO NOTHING;
  INSERT INTO last_sign_ins
  SELECT * FROM unnest(latest_sign_ins) WHERE (tenant_id, user_id) IN (SELECT tenant_id, id FROM users)
  ON CONFLICT (tenant_id, user_id) DO UPDATE SET time = greatest(last_sign_ins.time, excluded.time);
END
$$;

INSERT INTO pending_backfills SELECT 'sign_ins' WHERE EXISTS (SELECT FROM audit_heads);
