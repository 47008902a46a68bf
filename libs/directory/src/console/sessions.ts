import type { Transaction } from '@grantlog/database';
import { digest, randomSecret } from '@grantlog/keys';
import { commit, type Emit } from '../commit.ts';
import type { Author, Context } from '../context.ts';
import { operatorProofOf, sessionLookup } from './holder.ts';
import type { ConsoleHolder, ConsoleSession, FindSession } from './holder.ts';
import { CONSOLE_LIMITS } from './limits.ts';
import { dropOldest, issueTicket, ownerOf, type Ticket, type TicketProof } from './tickets.ts';

export interface ConsoleSessions {
  /** Undefined for a user who has no role. It publishes no event until it is redeemed. */
  issueTicket(proof: TicketProof): Promise<Ticket | undefined>;
  /** The ticket or the session with this secret. */
  find: FindSession;
  /** Turns a ticket into a session, and gives its cookie. Undefined unless it is the first use. */
  redeem(
    ticket: ConsoleSession,
    operatorKey: string | undefined,
    author: Author,
  ): Promise<string | undefined>;
  /** Moves the idle limit on. */
  renew(session: ConsoleSession): Promise<void>;
  end(session: ConsoleSession, author: Author): Promise<void>;
}

const userIdOf = (holder: ConsoleHolder): string | undefined =>
  'userId' in holder ? holder.userId : undefined;

function idleLimitOf({ endsAt }: ConsoleSession): Date {
  return new Date(Math.min(Date.now() + CONSOLE_LIMITS.idleMs, endsAt.getTime()));
}

/** Every event belongs to a tenant, so what the operator does goes to the service's log. */
function recorded<T>(
  context: Context,
  holder: ConsoleHolder,
  author: Author,
  work: (tx: Transaction, emit: Emit) => Promise<T>,
): Promise<T> {
  if ('tenant' in holder) return commit(context, holder.tenant.id, author, work);
  const { requestId } = author;
  return context.database.transaction((tx) =>
    work(tx, ({ type }) =>
      context.logger.info({ type, requestId }, 'The operator used the console'),
    ),
  );
}

export function consoleSessionsOf(context: Context): ConsoleSessions {
  return {
    issueTicket: (proof) => issueTicket(context, proof),
    find: sessionLookup(context),
    redeem: (ticket, operatorKey, author) =>
      recorded(context, ticket.holder, author, async (tx, emit) => {
        const { holder, hash } = ticket;
        const secret = randomSecret('consoleSession');
        const isOperator = holder.role === 'operator';
        const owner = ownerOf(isOperator ? {} : { ...holder, tenantId: holder.tenant.id });
        await dropOldest(tx, owner, false);
        const { count } = await tx.consoleSession.updateMany({
          where: { hash, isTicket: true },
          data: {
            hash: digest(secret),
            isTicket: false,
            challenge: null,
            operatorProof: isOperator && operatorKey ? operatorProofOf(secret, operatorKey) : null,
            createdAt: new Date(),
            expiresAt: idleLimitOf(ticket),
          },
        });
        if (count === 0) return undefined;
        const data = { userId: userIdOf(holder), role: holder.role };
        emit({ type: 'grantlog.console.opened.v1', data });
        return secret;
      }),
    async renew(session) {
      const expiresAt = idleLimitOf(session);
      if (expiresAt.getTime() - session.expiresAt.getTime() < CONSOLE_LIMITS.renewalMs) return;
      const sql = 'UPDATE console_sessions SET expires_at = $2 WHERE hash = $1';
      await context.database.pool.query(sql, [session.hash, expiresAt]);
    },
    end: ({ hash, holder }, author) =>
      recorded(context, holder, author, async (tx, emit) => {
        const { count } = await tx.consoleSession.deleteMany({ where: { hash } });
        const data = { userId: userIdOf(holder) };
        if (count > 0) emit({ type: 'grantlog.console.closed.v1', data });
      }),
  };
}

export async function removeExpiredSessions({ database }: Context): Promise<void> {
  await database.pool.query('DELETE FROM console_sessions WHERE expires_at <= $1', [new Date()]);
}

/** A backup may hold a session that has ended since, or a ticket that has been used. */
export async function endAllConsoleSessions({ database }: Context): Promise<void> {
  await database.pool.query('DELETE FROM console_sessions');
}
