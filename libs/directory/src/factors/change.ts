import type { Notice } from '@grantlog/accounts';
import type { Row, Transaction } from '@grantlog/database';
import { randomId } from '@grantlog/keys';
import { UnavailableError } from '@grantlog/runtime';
import { commit, probeTokenState, type Emit } from '../commit.ts';
import type { Author, Context } from '../context.ts';
import { notifyUser } from '../mail/queue.ts';
import { lockUser } from '../users/record.ts';

/** The state in which a user was allowed to change their factors. */
export interface Allowance {
  userId: string;
  userEpoch: number;
  stamp: string;
}

/** `outdated`: the user's factors, password or sessions have changed since it was allowed. */
export interface Refused<Reason extends string = never> {
  refused: Reason | 'outdated';
}

export interface FactorAuthor extends Author {
  /** The tag of the page's language, for the mail that tells the user. */
  language?: string | undefined;
}

/** One change to a user's factors, under the user's lock. */
export interface FactorChange {
  tx: Transaction;
  emit: Emit;
  notify: (notice: Notice) => Promise<void>;
  user: Row.User;
  /** Selects the user's rows. */
  owner: { tenantId: string; userId: string };
  stamp: string;
  /** For events. The version is the one that `recordChange` gives the user. */
  subject: { userId: string; userVersion: number };
}

export function changeFactors<T>(
  context: Context,
  tenantId: string,
  userId: string,
  { language, ...author }: FactorAuthor,
  work: (change: FactorChange) => Promise<T>,
): Promise<T> {
  return commit(context, tenantId, author, async (tx, emit) => {
    const user = await lockUser(tx, tenantId, userId);
    const [logged = 0] = await context.loggedUserVersions(tenantId, [userId]);
    // The change would hide from `reconcile` that an earlier one was lost.
    if (logged > user.version) {
      throw new UnavailableError(
        'Postgres holds an older version of this user than the log: run `grantlog reconcile`',
      );
    }
    const owner = { tenantId, userId };
    const stamp = (await tx.userFactors.findFirst({ where: owner }))?.stamp ?? '';
    const subject = { userId, userVersion: user.version + 1 };
    const notify = (notice: Notice): Promise<void> =>
      notifyUser({ context, tx, tenantId }, userId, notice, language);
    return work({ tx, emit, notify, user, owner, stamp, subject });
  });
}

/** Of two browsers that were allowed in the same state, only the first gets to change it. */
export async function changeIfAllowed<T>(
  context: Context,
  tenantId: string,
  { userId, userEpoch, stamp }: Allowance,
  author: FactorAuthor,
  work: (change: FactorChange) => Promise<T>,
): Promise<T | Refused> {
  // The answer may show recovery codes.
  await probeTokenState(context, tenantId);
  return changeFactors<T | Refused>(context, tenantId, userId, author, async (change) => {
    const { disabled, epoch } = change.user;
    const holds = !disabled && epoch === userEpoch && change.stamp === stamp;
    return holds ? work(change) : { refused: 'outdated' };
  });
}

/** Raises the user's version, by which a restored database is found to lack the change. */
export async function recordChange(change: FactorChange, stamp = change.stamp): Promise<void> {
  const { tx, owner, subject } = change;
  const { userVersion } = subject;
  const where = { tenantId: owner.tenantId, id: owner.userId };
  await tx.user.updateMany({ where, data: { version: userVersion } });
  await tx.userFactors.upsert({
    where: { tenantId_userId: owner },
    create: { ...owner, stamp, userVersion },
    update: { stamp, userVersion },
  });
}

/** `recordChange`, for a factor that was added or removed. Returns the new stamp. */
export async function restamp(change: FactorChange): Promise<string> {
  const stamp = randomId();
  await recordChange(change, stamp);
  return stamp;
}
