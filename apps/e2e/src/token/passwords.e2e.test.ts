import { beforeAll, expect, test } from '@jest/globals';
import { createTenant } from '../harness/index.ts';

const PASSWORD = 'plum-kettle-47';
const BCRYPT_12 = 'bcrypt$$2b$12$9OBBEB4NSYd0lBEDcCjoZOmexypGudMDkD948B9aofhC9cqtbeYFW';
const [COMPOSED, DECOMPOSED] = ['gr\u00fcne T\u00fcren', 'gru\u0308ne Tu\u0308ren'];

async function newTenant() {
  const tenant = await createTenant();
  const client = await tenant.createClient({ grantTypes: ['PASSWORD'] });
  const signIn = async ({ email: username }, password) =>
    (await tenant.post('/token', { grant_type: 'password', username, password }, client)).status;
  return { ...tenant, signIn };
}

let tenant;
beforeAll(async () => {
  tenant = await newTenant();
});

test.each([
  ['one code point', COMPOSED],
  ['two', DECOMPOSED],
])('a password set with ü as %s is accepted in both spellings', async (_, password) => {
  const user = await tenant.createUser({ password });
  expect(await tenant.signIn(user, COMPOSED)).toBe(200);
  expect(await tenant.signIn(user, DECOMPOSED)).toBe(200);
  expect(await tenant.signIn(user, 'grune Turen')).toBe(400);
});

test('a password is not long enough just because of its spelling', async () => {
  await expect(tenant.createUser({ password: 'u\u0308'.repeat(4) })).rejects.toThrow('password');
});

test.each([
  [
    'Django, PBKDF2',
    'pbkdf2_sha256$1000000$uPZQUFpJysnEWEUpAFSPga$8DRULVubBPd4SXtsA9sRUPuSuHxoUS2fVEOdsn5R8pY=',
    PASSWORD,
  ],
  ['Django, bcrypt', BCRYPT_12, PASSWORD],
  [
    "npm's argon2",
    '$argon2id$v=19$m=65536,p=4,t=3$JFvBEEJ/nU0lTDEUxDLXyQ$DvWiNNOtPEeCytTFISyZfHqMwVf75IxPeh7UJciAIPA',
    PASSWORD,
  ],
  [
    'passlib',
    '$pbkdf2-sha256$1000$cA5hbK31/l.L0dr7fy/lPA$1poI/GPyAcYAdA2BJb00nCcOxgnOCpMMUzw.wZPR/Eg',
    PASSWORD,
  ],
  [
    'ASP.NET Identity 3',
    'AQAAAAIAAAAyAAAAEOMwvh3+FZxqkdMBz2ekgGhwQ4B6pZWND6zgESBuWiHw',
    'my password',
  ],
  [
    'Firebase',
    '$firescrypt$ln=14,r=8,p=1$42xEC+ixf3L2lw==$lSrfV15cpx95/sZS2W9c9Kp6i/LVgQNDNC/qzrCnh1SAyZvqmZqAjTdn3aoItz+VHjoZilo78198JAdRuid5lQ==$Bw==$jxspr8Ki0RYycVU8zykbdLGjFQ3McFUH0uiiTvC8pVMXAn210wjLNmdZJzxUECKbm0QsEmYUSDzZvpjeJ9WmXA==',
    'user1password',
  ],
])('a user from %s signs in, before the hash is replaced and after', async (_, hash, password) => {
  const user = await tenant.importUser(hash);
  expect(await tenant.signIn(user, password)).toBe(200);
  expect(await tenant.signIn(user, password)).toBe(200);
  expect(await tenant.signIn(user, `${password}!`)).toBe(400);
});

test('a hash that costs too much is refused, with its limit', async () => {
  await expect(tenant.importUser(BCRYPT_12.replace('$12$', '$15$'))).rejects.toThrow('4 to 14');
});

test("another tenant's sign-in does not wait for the end of a burst", async () => {
  const busy = await newTenant();
  const [crowd, own] = [await busy.createUser(), await tenant.createUser()];
  let answered = 0;
  const burst = Array.from({ length: 150 }, () =>
    busy.signIn(crowd, crowd.password).finally(() => (answered += 1)),
  );
  await Promise.race(burst);
  expect(await tenant.signIn(own, own.password)).toBe(200);
  expect(answered).toBeLessThan(150);
  expect(new Set(await Promise.all(burst))).toEqual(new Set([200]));
});
