import type { Transaction } from '@grantlog/database';
import type { Session } from '@grantlog/events';
import { digest, randomSecret } from '@grantlog/keys';
import type { Context } from '../context.ts';
import { operatorProofOf } from './holder.ts';
import { CONSOLE_LIMITS } from './limits.ts';

/** What has been proved. A user's ticket is only for the browser that the challenge names. */
export type TicketProof =
  | { operatorKey: string }
  | { tenantId: string; keyId: string }
  | { tenantId: string; session: Session; acr: string; challenge: string };

export interface Ticket {
  secret: string;
  expiresAt: Date;
}

/** The columns that tell one holder's rows from another's. */
interface Owner {
  tenantId: string | null;
  apiKeyId: string | null;
  userId: string | null;
}

export function ownerOf(of: { tenantId?: string; keyId?: string; userId?: string }): Owner {
  return { tenantId: of.tenantId ?? null, apiKeyId: of.keyId ?? null, userId: of.userId ?? null };
}

/** Makes room for one more ticket or session of a holder, by dropping their oldest. */
export async function dropOldest(tx: Transaction, owner: Owner, isTicket: boolean): Promise<void> {
  const oldest = await tx.consoleSession.findMany({
    where: { ...owner, isTicket },
    orderBy: { createdAt: 'desc' },
    skip: CONSOLE_LIMITS.maxEach - 1,
    select: { hash: true },
  });
  if (oldest.length > 0) await tx.consoleSession.deleteMany({ where: { OR: oldest } });
}

interface Terms extends Owner {
  tenantEpoch?: number;
  userEpoch?: number;
  browserSessionId?: string;
  acr?: string;
  challenge?: string;
  operatorProof?: string;
  endsAt?: Date;
}

/** Locks the row that the ticket hangs on, so that it cannot go before the ticket is stored. */
async function termsOf(
  tx: Transaction,
  proof: TicketProof,
  secret: string,
): Promise<Terms | undefined> {
  if ('operatorKey' in proof) {
    return { ...ownerOf({}), operatorProof: operatorProofOf(secret, proof.operatorKey) };
  }
  const { tenantId } = proof;
  if ('keyId' in proof) {
    const [tenant] = await tx.$queryRaw<{ epoch: number }[]>`
      SELECT t.epoch FROM api_keys k JOIN tenants t ON t.id = k.tenant_id
      WHERE k.tenant_id = ${tenantId} AND k.id = ${proof.keyId} FOR KEY SHARE OF k`;
    return tenant && { ...ownerOf(proof), tenantEpoch: tenant.epoch };
  }
  const { id, userId, epochs, expiresAt } = proof.session;
  const roles = await tx.$queryRaw<unknown[]>`
    SELECT role FROM console_admins
    WHERE tenant_id = ${tenantId} AND user_id = ${userId} FOR KEY SHARE`;
  if (roles.length === 0) return undefined;
  return {
    ...ownerOf({ tenantId, userId }),
    tenantEpoch: epochs.tenant,
    userEpoch: epochs.user,
    browserSessionId: id,
    acr: proof.acr,
    challenge: proof.challenge,
    // Token state forgets that a browser session was ended, once it would have expired.
    endsAt: new Date(expiresAt * 1000),
  };
}

export function issueTicket(
  { database }: Context,
  proof: TicketProof,
): Promise<Ticket | undefined> {
  const { ticketMs, linkMs, sessionMs } = CONSOLE_LIMITS;
  const secret = randomSecret('consoleTicket');
  const now = Date.now();
  return database.transaction(async (tx) => {
    const terms = await termsOf(tx, proof, secret);
    if (!terms) return undefined;
    const { tenantId, apiKeyId, userId } = terms;
    await dropOldest(tx, { tenantId, apiKeyId, userId }, true);
    const endsAt = new Date(Math.min(now + sessionMs, terms.endsAt?.getTime() ?? Infinity));
    const lifeMs = 'session' in proof ? ticketMs : linkMs;
    const expiresAt = new Date(Math.min(now + lifeMs, endsAt.getTime()));
    const times = { createdAt: new Date(now), expiresAt, endsAt };
    await tx.consoleSession.createMany({
      data: { ...terms, ...times, hash: digest(secret), isTicket: true },
    });
    return { secret, expiresAt };
  });
}
