import { verify } from '@node-rs/bcrypt';
import { createHmac, hash } from 'node:crypto';
import {
  demand,
  format,
  refusingNul,
  within,
  type HashFormat,
  type StoredHash,
} from './stored-hash.ts';

/** `digestOf` is what some products put a password through first, so that all of it counts. */
function bcrypt(text: string, digestOf?: (secret: string) => string): StoredHash {
  const cost = /^\$2[aby]\$(\d\d)\$[./A-Za-z0-9]{53}$/.exec(text)?.[1];
  demand(cost !== undefined, 'needs $2a$, $2b$ or $2y$, a cost, and then 53 characters of bcrypt');
  demand(within(Number(cost), 4, 14), 'needs a cost from 4 to 14');
  if (digestOf) return { matches: (secret) => verify(digestOf(secret), text) };
  return refusingNul({ matches: (secret) => verify(secret, text), bytesRead: 72 });
}

export const BCRYPT_FORMATS: readonly HashFormat[] = [
  // Plain, or as Django writes it.
  format(/^(?:bcrypt\$)?(\$2[a-z]?\$.*)$/, (text) => bcrypt(text)),
  // Django
  format(/^bcrypt_sha256\$(.*)$/, (text) =>
    bcrypt(text, (secret) => hash('sha256', secret, 'hex')),
  ),
  // passlib
  format(/^\$bcrypt-sha256\$v=2,t=2b,r=(\d+)\$([^$]{22})\$([^$]*)$/, (cost, salt, key) =>
    bcrypt(`$2b$${cost.padStart(2, '0')}$${salt}${key}`, (secret) =>
      createHmac('sha256', salt).update(secret).digest('base64'),
    ),
  ),
];
