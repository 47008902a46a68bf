import { parsePassword, type LinkPurpose, type User } from '@grantlog/accounts';
import { InputError } from '@grantlog/input';
import { digest, hashPassword } from '@grantlog/keys';
import type { Author, Context } from '../context.ts';
import { changeTenant } from '../tenants/change.ts';
import { lockUser, userOf } from '../users/record.ts';
import { EFFECTS } from './effects.ts';
import { liveLink, type LinkApp, type LinkScope, type StoredLink } from './record.ts';
import { holderOf } from './request.ts';

/** A link, as a browser presents it. */
export interface HeldLink {
  purpose: LinkPurpose;
  secret: string;
  /** The hashes of that browser's cookies. */
  browsers: readonly string[];
}

/** What a page needs to know of a link that works. */
export interface OpenLink {
  email: string;
  user: User | undefined;
  language: string | undefined;
  app: LinkApp | undefined;
  /** The flow that asked for it, if this is that flow's browser. */
  flow: string | undefined;
  needsPassword: boolean;
}

export interface LinkUse extends HeldLink {
  password?: string | undefined;
  language?: string | undefined;
}

/** `taken`: another user has the e-mail address by now. `quota`: there can be no more users. */
export type LinkFault = 'dead' | 'taken' | 'quota';

const isAskerOf = ({ details: { asker } }: StoredLink, { browsers }: HeldLink): boolean =>
  asker !== undefined && browsers.includes(asker.browser);

/** A stranger may have typed the password, so it counts only where the proof meets it. */
function earlierPasswordHash(link: StoredLink, held: HeldLink): string | undefined {
  return isAskerOf(link, held) ? link.details.passwordHash : undefined;
}

/** Changes nothing. */
export async function openLink(scope: LinkScope, held: HeldLink): Promise<OpenLink | LinkFault> {
  const { tx, tenantId } = scope;
  const { purpose, secret } = held;
  const link = await liveLink(scope, purpose, secret);
  if (!link) return 'dead';
  const { email, language, app, asker } = link.details;
  const holder = await holderOf(scope, email);
  if (holder && holder.id !== link.userId) return 'taken';
  const row = link.userId && (await tx.user.findFirst({ where: { tenantId, id: link.userId } }));
  const setsPassword = purpose !== 'verifyEmail' && purpose !== 'confirmNewEmail';
  return {
    ...{ email, language, app, user: row ? userOf(row) : undefined },
    flow: isAskerOf(link, held) ? asker?.flow : undefined,
    needsPassword: setsPassword && earlierPasswordHash(link, held) === undefined,
  };
}

/** Deletes the link in the transaction of its effect, so that both happen once or not at all. */
export async function useLink(
  context: Context,
  tenantId: string,
  use: LinkUse,
  author: Author,
): Promise<User | LinkFault> {
  const { purpose, secret, password, language } = use;
  const chosen = password && (await hashPassword(parsePassword(password), { tenantId }));
  try {
    return await changeTenant(context, tenantId, author, async (change) => {
      const { tx } = change;
      const link = await liveLink(change, purpose, secret);
      if (!link) return 'dead';
      const user = link.userId === null ? undefined : await lockUser(tx, tenantId, link.userId);
      if (user && (user.disabled || user.epoch !== link.userEpoch)) return 'dead';
      const { count } = await tx.mailLink.deleteMany({ where: { tenantId, id: link.id } });
      if (count === 0) return 'dead';

      const passwordHash = chosen ?? earlierPasswordHash(link, use);
      const userId = await EFFECTS[purpose](change, { link, user, passwordHash, language, author });
      const typed = link.secretHash !== digest(secret);
      change.emit({
        type: 'grantlog.link.used.v1',
        data: { linkId: link.id, purpose, userId, typed },
      });
      return userOf(await lockUser(tx, tenantId, userId));
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (error.code === 'CONFLICT') return error.field === '' ? 'quota' : 'taken';
    if (error.code === 'NOT_FOUND') return 'dead';
    throw error;
  }
}
