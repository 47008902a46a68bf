import type { GrantlogEvent } from '@grantlog/events';
import { removeAdminAgain } from './redo-admins.ts';

/** A statement that only ever takes access away, and changes no row when there is nothing to do. */
export interface Redo {
  /** `$1` is the tenant's id. */
  sql: string;
  values: unknown[];
  /** For the operator, when it did change a row. */
  note: string;
}

const redo = (note: string, sql: string, ...values: unknown[]): Redo => ({ note, sql, values });

const ROW = 'tenant_id = $1 AND id = $2';
const REVOKE_TENANT = `UPDATE tenants SET epoch = greatest(epoch, $2), suspended = suspended OR $3
  WHERE id = $1`;
const REVOKE_CLIENT = `UPDATE clients SET epoch = greatest(epoch, $3), disabled = disabled OR $4
  WHERE ${ROW}`;
const LOCK_OUT_CLIENT = `UPDATE clients SET signing_epoch = greatest(signing_epoch, $3), disabled = true
  WHERE ${ROW}`;
// A key that waits to follow a revoked one would keep a new one from signing at once.
const REVOKE_KEY = `DELETE FROM signing_keys WHERE tenant_id = $1 AND (id = $2 OR (state = 'next'
  AND algorithm = (SELECT algorithm FROM signing_keys WHERE ${ROW} AND state = 'active')))`;
// The epochs in the rows stay until every event has been read, so that their order does not matter.
const REVOKE_USER = `UPDATE users SET disabled = disabled OR $4 WHERE ${ROW} AND epoch < $3`;
const LOCK_OUT_USER = `UPDATE users SET disabled = true, updated_at = greatest(updated_at, $4)
  WHERE ${ROW} AND coalesce(epoch < $3, updated_at < $4)`;
const REMOVE_DOMAIN = `
  WITH moved AS (UPDATE tenants SET issuer_domain = NULL WHERE id = $1 AND issuer_domain = $2)
  DELETE FROM domains WHERE tenant_id = $1 AND name = $2`;
// The old issuer may have been left because its domain was lost. The new one may not be in the backup.
const MOVE_ISSUER = `UPDATE tenants SET issuer_epoch = $3, issuer_domain =
  (SELECT name FROM domains WHERE tenant_id = $1 AND name = $2 AND epoch IS NOT NULL)
  WHERE id = $1 AND issuer_epoch < $3`;
const REMOVE_MAIL_SERVER = `UPDATE tenants SET mail_server = NULL, sealed_mail_password = NULL
  WHERE id = $1`;
// The old e-mail address may be someone else's by now, and could reset the password.
const LOCK_OUT_MAILBOX = `UPDATE users SET disabled = true WHERE ${ROW} AND version < $3 AND email <> ''
  AND NOT disabled AND EXISTS (SELECT FROM tenants WHERE id = $1 AND sign_in ->> 'passwordReset' = 'true')`;
const ERASE_USER = `
  WITH gone AS (DELETE FROM users WHERE ${ROW} RETURNING id),
    kept AS (INSERT INTO erased_users (tenant_id, id) SELECT $1, id FROM gone)
  UPDATE tenants SET user_count = user_count - 1 WHERE id = $1 AND EXISTS (SELECT FROM gone)`;
const WITHDRAW_CONSENT = `
  INSERT INTO consents
    (tenant_id, user_id, client_id, client_version, given, scopes, resources, epoch, updated_at)
  SELECT tenant_id, id, $3, 0, false, '{}', '{}', $4, now() FROM users WHERE ${ROW}
  ON CONFLICT (tenant_id, user_id, client_id) DO UPDATE
  SET given = false, scopes = '{}', resources = '{}', epoch = $4 WHERE consents.epoch < $4`;

/**
 * How to do again what an event took away. An event with a `configVersion` must be known to be
 * lost. The log holds no secret and no setting, so where one changed, its owner is disabled.
 */
export function redoOf({ type, data, time }: GrantlogEvent): Redo | undefined {
  switch (type) {
    case 'grantlog.tenant.suspended.v1':
      return redo('suspended again', REVOKE_TENANT, data.configVersion, true);
    case 'grantlog.tenant.revoked.v1':
      return redo('its tokens were revoked again', REVOKE_TENANT, data.configVersion, false);
    case 'grantlog.tenant.updated.v1': {
      // The server in the backup may be someone else's by now, and would be sent every link.
      const note = 'its mail server was removed, because a change of it is lost. Set it again';
      return data.changed.includes('mailServer') ? redo(note, REMOVE_MAIL_SERVER) : undefined;
    }
    case 'grantlog.tenant.deleted.v1':
      return redo('deleted again', 'DELETE FROM tenants WHERE id = $1');
    case 'grantlog.client.disabled.v1':
    case 'grantlog.client.revoked.v1': {
      const disable = type === 'grantlog.client.disabled.v1';
      const note = `client ${data.clientId}: ${disable ? 'disabled' : 'its tokens were revoked'} again`;
      return redo(note, REVOKE_CLIENT, data.clientId, data.configVersion, disable);
    }
    case 'grantlog.client.updated.v1':
    case 'grantlog.client.rotated.v1': {
      const lost = 'changed' in data ? `a change of ${data.changed.join(', ')}` : 'its new secret';
      const note = `client ${data.clientId}: disabled, because ${lost} is lost. Repeat it, then enable the client`;
      const resigned = 'changed' in data && data.changed.includes('signingSecret');
      return redo(note, LOCK_OUT_CLIENT, data.clientId, resigned ? data.configVersion : 0);
    }
    case 'grantlog.client.deleted.v1':
      return redo(
        `client ${data.clientId}: deleted again`,
        `DELETE FROM clients WHERE ${ROW}`,
        data.clientId,
      );
    case 'grantlog.role.deleted.v1':
      return redo(
        `role ${data.roleId}: deleted again`,
        `DELETE FROM roles WHERE ${ROW}`,
        data.roleId,
      );
    case 'grantlog.group.deleted.v1':
      return redo(
        `group ${data.groupId}: deleted again`,
        `DELETE FROM groups WHERE ${ROW}`,
        data.groupId,
      );
    case 'grantlog.domain.removed.v1':
      return redo(`domain ${data.domain}: removed again`, REMOVE_DOMAIN, data.domain);
    case 'grantlog.issuer.moved.v1': {
      const target = data.domain
        ? `${data.domain} if that is verified here, and otherwise to `
        : '';
      const note = `its issuer was moved again, to ${target}the URL with its slug`;
      return redo(note, MOVE_ISSUER, data.domain ?? null, data.configVersion);
    }
    case 'grantlog.key.revoked.v1':
      return redo(`signing key ${data.keyId}: revoked again`, REVOKE_KEY, data.keyId);
    case 'grantlog.apikey.revoked.v1': {
      const sql = `UPDATE api_keys SET revoked_at = $3 WHERE ${ROW} AND revoked_at IS NULL`;
      return redo(`API key ${data.apiKeyId}: revoked again`, sql, data.apiKeyId, time);
    }
    case 'grantlog.admin.removed.v1':
      return removeAdminAgain(data);
    case 'grantlog.initialtoken.revoked.v1': {
      const sql = `DELETE FROM initial_access_tokens WHERE ${ROW}`;
      return redo(
        `initial access token ${data.initialTokenId}: revoked again`,
        sql,
        data.initialTokenId,
      );
    }
    case 'grantlog.webhook.deleted.v1':
      return redo(
        `webhook ${data.webhookId}: deleted again`,
        `DELETE FROM webhooks WHERE ${ROW}`,
        data.webhookId,
      );
    case 'grantlog.user.disabled.v1':
    case 'grantlog.user.revoked.v1': {
      const disable = type === 'grantlog.user.disabled.v1';
      const note = `user ${data.userId}: ${disable ? 'disabled' : 'its tokens were revoked'} again`;
      return redo(note, REVOKE_USER, data.userId, data.userEpoch, disable);
    }
    case 'grantlog.password.changed.v1': {
      const note = `user ${data.userId}: disabled, because a new password is lost. Set one, then enable the user`;
      return redo(note, LOCK_OUT_USER, data.userId, data.userEpoch ?? null, time);
    }
    case 'grantlog.user.updated.v1': {
      if (!data.changed.includes('email') || data.userVersion === undefined) return undefined;
      const note = `user ${data.userId}: disabled, because a new e-mail address is lost. Set it, then enable the user`;
      return redo(note, LOCK_OUT_MAILBOX, data.userId, data.userVersion);
    }
    case 'grantlog.user.erased.v1':
      return redo(`user ${data.userId}: erased again`, ERASE_USER, data.userId);
    case 'grantlog.consent.withdrawn.v1': {
      const note = `user ${data.userId}: consent to ${data.clientId} withdrawn again`;
      return redo(note, WITHDRAW_CONSENT, data.userId, data.clientId, data.consentEpoch);
    }
    default:
      return undefined;
  }
}
