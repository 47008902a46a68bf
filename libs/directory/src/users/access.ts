import { parsePassword, type Notice } from '@grantlog/accounts';
import type { Prisma, Row } from '@grantlog/database';
import type { Draft } from '@grantlog/events';
import { hashPassword } from '@grantlog/keys';
import { commit, type Emit } from '../commit.ts';
import { refuseLastAdmin } from '../console/last-admin.ts';
import type { Author, Context } from '../context.ts';
import { notifyUser, type MailingChange } from '../mail/queue.ts';
import { lockUser } from './record.ts';

type AccessDraft =
  Draft<`grantlog.${'user.disabled' | 'user.enabled' | 'user.revoked' | 'password.changed'}.v1`>;

/** What a change writes to a user's row, its event, and what they are told. Undefined for no change. */
export type Decide = (
  row: Row.User,
  author: Author,
) =>
  | {
      data: Prisma.UserUpdateInput;
      draft: AccessDraft;
      notice?: Notice | undefined;
      language?: string | undefined;
    }
  | undefined;

export async function writeAccess(
  { context, tx, tenantId, emit }: MailingChange & { emit: Emit },
  id: string,
  author: Author,
  decide: Decide,
): Promise<Row.User> {
  const row = await lockUser(tx, tenantId, id);
  const decision = decide(row, author);
  if (!decision) return row;
  if (decision.data.disabled === true) await refuseLastAdmin(tx, row);
  const version = row.version + 1;
  decision.draft.data.userVersion = version;
  emit(decision.draft);
  const { notice, language } = decision;
  if (notice) await notifyUser({ context, tx, tenantId }, id, notice, language);
  const data = { ...decision.data, updatedAt: new Date(), version };
  return tx.user.update({ where: { tenantId_id: { tenantId, id } }, data });
}

/** Takes the user's lock alone, so it neither waits for the tenant's nor raises its version. */
export function changeAccess(
  context: Context,
  tenantId: string,
  id: string,
  author: Author,
  decide: Decide,
): Promise<Row.User> {
  return commit(context, tenantId, author, (tx, emit) =>
    writeAccess({ context, tx, tenantId, emit }, id, author, decide),
  );
}

export const disable: Decide = ({ id, epoch }) => ({
  data: { disabled: true, epoch: epoch + 1 },
  draft: { type: 'grantlog.user.disabled.v1', data: { userId: id, userEpoch: epoch + 1 } },
});

export const enable: Decide = ({ id, disabled }) => {
  if (!disabled) return undefined;
  return {
    data: { disabled: false },
    draft: { type: 'grantlog.user.enabled.v1', data: { userId: id } },
  };
};

export const revokeAll: Decide = ({ id, epoch }) => ({
  data: { epoch: epoch + 1 },
  draft: { type: 'grantlog.user.revoked.v1', data: { userId: id, userEpoch: epoch + 1 } },
});

export async function settingPassword(
  tenantId: string,
  password: unknown,
  revoke: boolean,
  language?: string,
): Promise<Decide> {
  const passwordHash = await hashPassword(parsePassword(password), { tenantId });
  return withPasswordHash(passwordHash, revoke, language);
}

export function withPasswordHash(passwordHash: string, revoke: boolean, language?: string): Decide {
  return ({ id, epoch }, { actor }) => {
    const userEpoch = revoke ? epoch + 1 : undefined;
    return {
      data: { passwordHash, epoch: userEpoch },
      draft: { type: 'grantlog.password.changed.v1', data: { userId: id, userEpoch } },
      notice: { kind: 'passwordChanged', byAdmin: actor.type !== 'anonymous' && actor.id !== id },
      language,
    };
  };
}
