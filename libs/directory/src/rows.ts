import type { Prisma } from '@grantlog/database';
import { InputError, isStorable } from '@grantlog/input';

/** JSON and enumerated columns are written from checked input alone, so they are trusted. */
export function stored<T>(column: Prisma.JsonValue | T): T {
  return column as T;
}

/** Drops what JSON cannot hold, such as a field that is undefined. */
export function asJson(value: object): Prisma.InputJsonObject {
  return JSON.parse(JSON.stringify(value)) as Prisma.InputJsonObject;
}

/** An id from outside, fit for a query. One that Postgres cannot hold becomes one that none has. */
export function lookupKey(id: string): string {
  return isStorable(id) ? id : '';
}

export function found<T>(value: T | null | undefined, noun: string, field = 'id'): T {
  if (value === null || value === undefined) {
    throw new InputError(field, `names no ${noun}`, 'NOT_FOUND');
  }
  return value;
}

export function taken(field: string): InputError {
  return new InputError(field, 'is already in use', 'CONFLICT');
}

export function checkQuota(countAfter: number, quota: number, nouns: string): void {
  if (countAfter <= quota) return;
  throw new InputError('', `would exceed the tenant's quota of ${quota} ${nouns}`, 'CONFLICT');
}

/** For tokens that may have an expiry. */
export function unexpired(): { OR: [{ expiresAt: null }, { expiresAt: { gt: Date } }] } {
  return { OR: [{ expiresAt: null }, { expiresAt: { gt: new Date() } }] };
}

/** Gives an `InputError` of `work` the path at which its input lies. */
export async function under<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? error.under(path) : error;
  }
}
