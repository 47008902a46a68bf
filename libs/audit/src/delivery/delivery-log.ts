import type { Database, Row, Transaction } from '@grantlog/database';
import type { GrantlogEvent } from '@grantlog/events';
import { z } from 'zod';
import { Placeholders, type Pool } from '../postgres.ts';
import { conditionsOf } from '../search/filter.ts';
import { selectEvents } from '../search/indexed-event.ts';
import type { Attempt, Lane, Outcome } from './queue.ts';

const stored = z.object({
  kind: z.enum(['webhook', 'logout']),
  status: z.enum(['pending', 'delivered', 'failed']),
  attempts: z.array(
    z.object({
      time: z.string(),
      durationMs: z.number(),
      httpStatus: z.number().optional(),
      error: z.string().optional(),
    }),
  ),
});

export interface Delivery extends Omit<Row.Delivery, keyof typeof stored.shape> {
  kind: Lane['kind'];
  status: Outcome['status'];
  /** The latest first. */
  attempts: Attempt[];
}

const deliveryOf = (row: Row.Delivery): Delivery => ({ ...row, ...stored.parse(row) });

export interface DeliverySearch {
  status?: Delivery['status'] | undefined;
  limit: number;
  after?: { createdAt: Date; id: string } | undefined;
}

/** The newest first. */
export async function searchDeliveries(
  database: Database,
  lane: Lane,
  { status, limit, after }: DeliverySearch,
): Promise<Delivery[]> {
  const older = after && {
    createdAt: { lte: after.createdAt },
    OR: [{ createdAt: { lt: after.createdAt } }, { id: { lt: after.id } }],
  };
  const { delivery } = await database.prisma();
  const rows = await delivery.findMany({
    where: { ...lane, status, ...older },
    orderBy: [{ createdAt: 'desc' }, { id: 'desc' }],
    take: limit,
  });
  return rows.map(deliveryOf);
}

export async function findDelivery(
  database: Database,
  tenantId: string,
  id: string,
): Promise<Delivery | undefined> {
  const { delivery } = await database.prisma();
  const row = await delivery.findUnique({ where: { tenantId, id } });
  return row ? deliveryOf(row) : undefined;
}

/** Nothing once retention has dropped it. */
export async function eventOfDelivery(
  pool: Pool,
  { tenantId, eventId, eventTime }: Delivery,
): Promise<GrantlogEvent | undefined> {
  const placeholders = new Placeholders();
  const conditions = [
    ...conditionsOf(tenantId, { types: [] }, 'tenant_key', placeholders),
    `time = ${placeholders.of(eventTime)}`,
    `id = ${placeholders.of(eventId)} COLLATE "C"`,
  ];
  const text = `SELECT time, seq, json FROM audit_events WHERE ${conditions.join(' AND ')}`;
  const [found] = await selectEvents(pool, { text, values: placeholders.values });
  return found?.event;
}

/** Makes a delivery due now, with all its retries before it again. */
export async function requeueDelivery(
  tx: Transaction,
  tenantId: string,
  id: string,
): Promise<Delivery | undefined> {
  const [row] = await tx.delivery.updateManyAndReturn({
    where: { tenantId, id },
    data: { status: 'pending', tries: 0, dueAt: new Date() },
  });
  return row && deliveryOf(row);
}
