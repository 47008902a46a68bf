import { describe, expect, test } from '@jest/globals';
import { jsonLines, read, readAll, saved } from '../test-helpers/read.ts';

const BCRYPT = `$2b$10$${'a'.repeat(53)}`;

describe('Keycloak', () => {
  const realm = (name, ...users) => ({ realm: name, users });
  const person = { id: 'f:1:2', username: 'a', enabled: true };
  const readUser = (more) => read(JSON.stringify(realm('old', { ...person, ...more })));
  const stored = (credentialData) => ({
    type: 'password',
    secretData: '{"value":"aGFzaA==","salt":"c2FsdA==","additionalParameters":{}}',
    credentialData: JSON.stringify({ hashIterations: 5, ...credentialData }),
  });
  const old = {
    type: 'password',
    hashedSaltedValue: 'aGFzaA==',
    salt: 'c2FsdA==',
    hashIterations: 20,
  };

  test.each([
    [stored({ algorithm: 'pbkdf2-sha512' }), { passwordHash: '$pbkdf2-sha512$5$c2FsdA$aGFzaA' }],
    [
      stored({
        algorithm: 'argon2',
        additionalParameters: { memory: ['64'], type: ['i'], version: ['1.0'] },
      }),
      { passwordHash: '$argon2i$v=16$m=64,t=5,p=1$c2FsdA$aGFzaA' },
    ],
    [{ ...old, algorithm: 'pbkdf2-sha256' }, { passwordHash: '$pbkdf2-sha256$20$c2FsdA$aGFzaA' }],
    [old, { passwordHash: '$pbkdf2$20$c2FsdA$aGFzaA' }],
    [{ ...old, algorithm: 'bcrypt', hashedSaltedValue: BCRYPT }, { passwordHash: BCRYPT }],
    [{ type: 'password', value: 'as it is typed' }, { password: 'as it is typed' }],
  ])('a credential becomes a password or a hash (%#)', async (credential, fields) => {
    const { users } = await readUser({
      credentials: [{ type: 'otp', secretData: '{}' }, credential],
    });
    expect(users).toEqual([{ id: 'f:1:2', username: 'a', disabled: false, ...fields }]);
  });

  test('a hash that cannot come along is a problem, until it is ignored', async () => {
    const file = JSON.stringify(
      realm('old', { ...person, credentials: [stored({ algorithm: 'md5' })] }),
    );
    expect((await read(file)).problems).toEqual([
      expect.stringMatching(/md5.*--ignore credentials/),
    ]);
    expect((await read(file, { ignore: ['credentials'] })).users).toHaveLength(1);
  });

  test('attributes become claims but never access, and what is left out is noted', async () => {
    const { users, notes } = await readUser({
      attributes: {
        team: ['red'],
        tags: ['a', 'b'],
        groups: ['admins'],
        Roles: ['admin'],
        sub: ['x'],
      },
      groups: ['/staff/a, b'],
      realmRoles: ['default-roles-old', 'editor'],
      clientRoles: { app: ['viewer'] },
      credentials: [{ type: 'webauthn' }],
      federatedIdentities: [{ identityProvider: 'github' }],
      requiredActions: ['UPDATE_PASSWORD'],
    });
    expect(users[0]).toMatchObject({ groups: ['/staff/a, b'], roles: ['editor'] });
    expect(users[0].claims).toEqual({ team: 'red', tags: ['a', 'b'] });
    for (const name of [
      'groups',
      'Roles',
      'sub',
      'app/viewer',
      'webauthn',
      'github',
      'UPDATE_PASSWORD',
    ]) {
      expect(notes).toContain(`${name} (1)`);
    }
  });

  test('a realm of any size is skipped, and several need a choice', async () => {
    const clients = Array(5000).fill({ clientId: 'c'.repeat(50) });
    const realms = [
      { ...realm('master', { ...person, id: 'root' }), clients },
      { clients, ...realm('old', person) },
    ];
    await expect(read(JSON.stringify(realms))).rejects.toThrow('--realm');
    await expect(readAll(realms.map((each) => JSON.stringify(each)))).rejects.toThrow(
      'realms master, old',
    );
    const { users, problems, notes } = await read(JSON.stringify(realms), { realm: 'old' });
    expect([users.map(({ id }) => id), problems]).toEqual([['f:1:2'], []]);
    expect(notes).toContain('another realm: master (1)');
    const joined = await read(jsonLines(realm('old', person), realm('master', { id: 'root' })));
    expect(joined.problems).toEqual([expect.stringMatching(/^1:2: a second realm.*--realm/)]);
  });
});

describe('Auth0', () => {
  const profile = { user_id: 'auth0|abc', email: 'a@x.org', email_verified: true, blocked: true };
  const user = { id: 'auth0|abc', email: 'a@x.org', emailVerified: true, disabled: true };
  const hash = { _id: { $oid: 'abc' }, email: 'a@x.org', passwordHash: BCRYPT, connection: 'db' };

  test('only what administrators wrote gives access', async () => {
    const { users, notes } = await read(
      jsonLines({
        ...profile,
        app_metadata: { plan: 'gold', groups: ['staff'] },
        user_metadata: { plan: 'free', roles: ['admin'] },
        identities: [{ provider: 'auth0' }, { provider: 'google-oauth2' }],
        multifactor: ['guardian'],
      }),
    );
    const claims = { plan: 'gold', user_metadata: { plan: 'free' } };
    expect(users).toEqual([{ ...user, groups: ['staff'], claims }]);
    expect(notes).toMatch(/guardian[^]*google-oauth2[^]*user_metadata.roles/);
  });

  test('the apostrophe before each text in CSV is removed', async () => {
    const csv = `user_id,email,email_verified,blocked,name,user_metadata.groups\n"'auth0|abc","'a@x.org",true,true,"''t ""H""","'admins"\n`;
    expect((await read(csv)).users).toEqual([{ ...user, name: `'t "H"` }]);
  });

  test('a hash has the sub of its _id, or of its alt_id', async () => {
    const identifiers = [{ type: 'email', value: 'b@x.org', verified: true }];
    const { users } = await read(
      jsonLines(hash, { _id: { $oid: 'def' }, alt_id: 'own', identifiers }),
    );
    expect(users).toEqual([
      { id: 'auth0|abc', email: 'a@x.org', passwordHash: BCRYPT },
      { id: 'auth0|own', email: 'b@x.org', emailVerified: true },
    ]);
  });

  test('users and hashes are joined, and a hash with no user stays out', async () => {
    const social = { user_id: 'google-oauth2|1', email: 'g@x.org' };
    const stray = { ...hash, _id: { $oid: 'def' }, email: 'b@x.org' };
    const { users, problems } = await readAll([jsonLines(profile, social), jsonLines(hash, stray)]);
    expect(users).toEqual([
      { ...user, passwordHash: BCRYPT },
      { id: 'google-oauth2|1', email: 'g@x.org' },
    ]);
    expect(problems).toEqual([expect.stringMatching(/^2:2: no good row/)]);
  });

  const bulk = (custom_password_hash) =>
    read(JSON.stringify([{ user_id: 'db|7', email: 'a@x.org', custom_password_hash }]));

  test.each([
    ['bcrypt', { hash: { value: BCRYPT } }, BCRYPT],
    [
      'pbkdf2',
      { hash: { value: '$pbkdf2-RSA-SHA1$i=9,l=4$c2FsdA$aGFzaA' } },
      '$pbkdf2$9$c2FsdA$aGFzaA',
    ],
    [
      'pbkdf2',
      { hash: { value: '$pbkdf2-sha512$c2FsdA$aGFzaA' } },
      '$pbkdf2-sha512$100000$c2FsdA$aGFzaA',
    ],
    [
      'scrypt',
      { hash: { value: '68617368', encoding: 'hex' }, salt: { value: 'salt' }, cost: 4096 },
      '$scrypt$ln=12,r=8,p=1$c2FsdA$aGFzaA',
    ],
  ])('a custom hash in %s is spelt as one text (%#)', async (algorithm, parts, passwordHash) => {
    const { users } = await bulk({ algorithm, ...parts });
    expect(users).toEqual([{ id: 'auth0|db|7', email: 'a@x.org', passwordHash }]);
  });

  test.each([
    [{ algorithm: 'md5' }, 'uses md5'],
    [{ algorithm: 'bcrypt', salt: { value: 's' } }, 'joins a salt'],
    [{ algorithm: 'bcrypt', password: { encoding: 'ucs2' } }, 'not in UTF-8'],
  ])('a custom hash that would never match is a problem (%#)', async (parts, message) => {
    const { problems } = await bulk({ hash: { value: BCRYPT }, ...parts });
    expect(problems).toEqual([expect.stringContaining(message)]);
  });

  test('ids from several servers in one file are all kept', async () => {
    const { users } = await read('user_id,username\nauth0|a,a\n1042,b\n');
    expect(users.map(({ id }) => id)).toEqual(['auth0|a', '1042']);
  });

  test('a user_id gets its prefix only in a file that is known to be for Auth0', async () => {
    const file = JSON.stringify([{ user_id: '7', email: 'a@x.org', email_verified: true }]);
    expect(await read(file)).toMatchObject({
      users: [{ id: '7' }],
      notes: expect.stringContaining('--format auth0'),
    });
    expect((await read(file, { format: 'auth0' })).users).toMatchObject([{ id: 'auth0|7' }]);
  });
});

describe('Firebase', () => {
  const flags = {
    firebaseSignerKey: 'a2V5',
    firebaseSaltSeparator: 'Bw==',
    firebaseRounds: '8',
    firebaseMemCost: '14',
  };
  const json = JSON.stringify({
    users: [
      {
        localId: 'u1',
        email: 'a@x.org',
        emailVerified: true,
        passwordHash: 'aGF-_A==',
        salt: 'c2FsdA==',
        displayName: 'B, A',
        disabled: true,
        customAttributes: '{"plan":"gold","groups":["staff"]}',
        providerUserInfo: [{ providerId: 'google.com' }],
      },
      { localId: 'u2' },
    ],
  });
  const user = {
    id: 'u1',
    email: 'a@x.org',
    emailVerified: true,
    name: 'B, A',
    disabled: true,
    claims: { plan: 'gold' },
    passwordHash: '$firescrypt$ln=14,r=8,p=1$c2FsdA==$aGF+/A==$Bw==$a2V5',
  };
  const row = (name, claims) =>
    `u1,a@x.org,true,aGF+/A==,c2FsdA==,${name},,g1${','.repeat(16)}1600000000000,,,true,${claims},\n`;

  test.each([
    ['flags', undefined],
    [
      "the console's text",
      'hash_config {\n  algorithm: SCRYPT,\n  base64_signer_key: a2V5,\n  base64_salt_separator: Bw==,\n  rounds: 8,\n  mem_cost: 14,\n}',
    ],
    ['JSON', '{"signerKey":"a2V5","saltSeparator":"Bw==","rounds":8,"memoryCost":14}'],
  ])('the parameters can come from %s', async (_, config) => {
    const { users, notes } = await read(
      json,
      config ? { firebaseHashConfig: saved('config', config) } : flags,
    );
    expect(users).toEqual([{ ...user, groups: ['staff'] }]);
    expect(notes).toMatch(/google.com \(1\)[^]*anonymous users \(1\)/);
  });

  test('missing parameters stop the import', async () => {
    await expect(read(json)).rejects.toThrow(/hash parameters.*--firebase-hash-config/);
    await expect(read(json, { ...flags, firebaseRounds: undefined })).rejects.toThrow(
      'rounds is missing',
    );
  });

  test.each([
    ['bare', '{"plan":"gold","groups":["staff"]}'],
    ['quoted', '"{""plan"":""gold"",""groups"":[""staff""]}"'],
  ])('CSV with %s claims has no header, and gives no groups', async (_, claims) => {
    const { users, problems, notes } = await read(row('"B, A"', claims) + row('B, A', ''), flags);
    expect(users).toEqual([user]);
    expect(problems).toEqual([
      expect.stringMatching(/^1:2: the cells are not in Firebase's order/),
    ]);
    expect(notes).toContain('groups or roles: groups (1)');
  });
});
