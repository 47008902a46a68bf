import { randomInt } from 'node:crypto';
import { LINK_LIMITS, type LinkPurpose } from '@grantlog/accounts';
import { derive, SECRET_PREFIXES } from '@grantlog/keys';
import { recipientKey } from '../mail/queue.ts';
import { secretsOf } from '../tenants/secret.ts';
import { countUse } from './counts.ts';
import { liveLink, type LinkScope } from './record.ts';

const DIGITS = 8;

export interface TypedCode {
  purpose: LinkPurpose;
  email: string;
  /** Absent for the code of a message that an admin sent, which works with its e-mail address. */
  askerId: string | undefined;
  code: string;
}

/** A right code gives a secret that stands in for the link's own. */
export type CodeCheck = { secret: string } | { refused: 'wrong' } | { retryAfterSeconds: number };

export const randomCode = (): string => String(randomInt(10 ** DIGITS)).padStart(DIGITS, '0');

/** Keyed, so that a copy of the database does not give the code away to whoever tries them all. */
export function secretOfCode({ context, row }: LinkScope, typed: TypedCode): string {
  const { purpose, email, askerId = '', code } = typed;
  const input = [purpose, recipientKey(row.subSalt, email), askerId, code].join(' ');
  const { secret } = secretsOf(context.cipher, row);
  return SECRET_PREFIXES.mailLink + derive(secret, 'mailed code', input);
}

/** Running out of guesses leaves the link alone, so a stranger's guesses lock nobody out. */
export async function checkCode(scope: LinkScope, typed: TypedCode): Promise<CodeCheck> {
  const { tx, tenantId, row } = scope;
  const key = `guesses ${typed.purpose} ${recipientKey(row.subSalt, typed.email)}`;
  const retryAfterSeconds = await countUse(scope, key, LINK_LIMITS.guesses);
  if (retryAfterSeconds > 0) return { retryAfterSeconds };
  const code = typed.code.slice(0, 100).normalize('NFKC').replace(/[\s-]/g, '');
  const secret = secretOfCode(scope, { ...typed, code });
  if (!(await liveLink(scope, typed.purpose, secret))) return { refused: 'wrong' };
  await tx.mailLinkCount.updateMany({ where: { tenantId, key }, data: { used: { decrement: 1 } } });
  return { secret };
}
