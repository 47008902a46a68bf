import { BadRow, type Fields } from '@grantlog/user-files';
import { z } from 'zod';

const encoded = z.object({
  value: z.string(),
  encoding: z.enum(['utf8', 'hex', 'base64']).default('utf8'),
});
const customHash = z.object({
  algorithm: z.string(),
  hash: encoded,
  salt: encoded.optional(),
  password: z.object({ encoding: z.string().default('utf8') }).optional(),
  cost: z.number().default(16_384),
  blockSize: z.number().default(8),
  parallelization: z.number().default(1),
});

const base64Of = ({ value, encoding }: z.infer<typeof encoded>): string =>
  Buffer.from(value, encoding).toString('base64').replaceAll('=', '');

function refusal(reason: string): BadRow {
  const remedy = 'To import the user with no password, give --ignore custom_password_hash';
  return new BadRow(`custom_password_hash ${reason}. ${remedy}`);
}

/** Auth0 takes OpenSSL's names for a digest, and has a default for the rounds. */
function pbkdf2(phc: string): string {
  const [, id = '', ...parts] = phc.split('$');
  const digest = /sha(\d+)/i.exec(id)?.[0].toLowerCase();
  if (!digest) throw refusal('has PBKDF2 with a digest that is not supported');
  const rounds = /(?:^|,)i=(\d+)/.exec(parts.length > 2 ? (parts[0] ?? '') : '')?.[1] ?? 100_000;
  return ['', digest === 'sha1' ? 'pbkdf2' : `pbkdf2-${digest}`, rounds, ...parts.slice(-2)].join(
    '$',
  );
}

/** The `custom_password_hash` of a file for Auth0's bulk import, as one text. */
export function auth0Hash(fields: Fields): string {
  const { data } = customHash.safeParse(fields);
  if (!data) throw refusal("is not as Auth0's schema has it");
  const { algorithm, hash, salt, password } = data;
  if (!['utf8', 'ascii', undefined].includes(password?.encoding)) {
    throw refusal('is of a password that is not in UTF-8');
  }
  if (algorithm === 'scrypt' && salt) {
    const costs = `ln=${Math.log2(data.cost)},r=${data.blockSize},p=${data.parallelization}`;
    return `$scrypt$${costs}$${base64Of(salt)}$${base64Of(hash)}`;
  }
  if (!['pbkdf2', 'bcrypt', 'argon2'].includes(algorithm)) {
    throw refusal(`uses ${algorithm.slice(0, 20)}, which is not supported`);
  }
  if (salt) throw refusal('joins a salt to the password, which is not supported');
  return algorithm === 'pbkdf2' ? pbkdf2(hash.value) : hash.value;
}
