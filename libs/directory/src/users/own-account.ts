import type { User } from '@grantlog/accounts';
import type { Row } from '@grantlog/database';
import { InputError } from '@grantlog/input';
import type { Author, Context } from '../context.ts';
import { queueMail } from '../mail/queue.ts';
import { changeTenant } from '../tenants/change.ts';
import { changeAccess, settingPassword } from './access.ts';
import { lockUser, userOf } from './record.ts';
import { eraseUser, writeProfile } from './writes.ts';

/** A signed-in user who changes their own account. */
export interface Owner {
  tenantId: string;
  /** As they were when their session was checked. */
  user: Pick<User, 'id' | 'epoch' | 'hasPassword'>;
  author: Author;
  /** Of the page, for the mail that tells them. */
  language: string;
}

/** Each throws an `InputError` with the code NOT_FOUND if the owner's session has been revoked. */
export interface OwnAccounts {
  rename(owner: Owner, name: string): Promise<void>;
  /** Replacing a password revokes the user's tokens and sessions. Returns the user afterwards. */
  setPassword(owner: Owner, password: string): Promise<User>;
  /** The last admin of the console gets a CONFLICT. */
  erase(owner: Owner): Promise<void>;
}

/** Under the user's lock, so that a form in flight cannot outlive a reset or a revocation. */
function requireUnchanged(row: Row.User, { user }: Owner): void {
  if (row.epoch === user.epoch && userOf(row).hasPassword === user.hasPassword) return;
  throw new InputError('', 'comes from a session that is out of date', 'NOT_FOUND');
}

export function ownAccountsOf(context: Context): OwnAccounts {
  return {
    rename: (owner, name) =>
      changeTenant(context, owner.tenantId, owner.author, async (change) => {
        requireUnchanged(await lockUser(change.tx, owner.tenantId, owner.user.id), owner);
        await writeProfile(change, owner.user.id, { name });
      }),
    async setPassword(owner, password) {
      const { tenantId, user, author, language } = owner;
      const decide = await settingPassword(tenantId, password, user.hasPassword, language);
      const changed = await changeAccess(context, tenantId, user.id, author, (row) => {
        requireUnchanged(row, owner);
        return decide(row, author);
      });
      return userOf(changed);
    },
    erase: (owner) =>
      changeTenant(context, owner.tenantId, owner.author, async (change) => {
        const row = await lockUser(change.tx, owner.tenantId, owner.user.id);
        requireUnchanged(row, owner);
        await eraseUser(change, row.id);
        if (row.email === '') return;
        const message = { kind: 'accountDeleted' } as const;
        await queueMail(change, { to: row.email, message, language: owner.language });
      }),
  };
}
