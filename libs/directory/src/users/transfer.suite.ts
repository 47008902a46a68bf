import { storedUserId } from '@grantlog/accounts';
import { verifyPassword } from '@grantlog/keys';
import { waitFor } from '@grantlog/local-stores';
import { expect, test } from '@jest/globals';
import { usersOf } from './users.ts';

const refused = (promise, code, field) => expect(promise).rejects.toMatchObject({ code, field });
const causes = ({ problems }) => problems.map(({ index, message }) => `${index}: ${message}`);

export function transferSuite({ replica, newTenant, newClient, newUser, drain, by, HASH }) {
  async function setUp(options) {
    const { directory, stores, context } = replica(options);
    const { id } = await newTenant(directory);
    const send = (users, dryRun = false) => directory.users.importBatch(id, { users, dryRun }, by);
    const exported = async (withHashes = false) =>
      (await directory.users.export(id, { limit: 1000, withHashes }, by)).users;
    return { directory, stores, pool: context.database.pool, id, send, exported };
  }

  test('a sub that could be personal data is in no event, and leaves no trace when erased', async () => {
    const { directory, stores, pool, id } = await setUp();
    const sub = 'auth0|sam@example.com';
    const user = await newUser(directory, id, { id: sub });
    expect(user).toMatchObject({ sub, id: storedUserId(await directory.loadTenantById(id), sub) });
    expect(await directory.loadUser(id, user.id)).toMatchObject({ sub });
    const elsewhere = await newUser(directory, (await newTenant(directory)).id, { id: sub });
    expect(elsewhere.id).not.toBe(user.id);

    await directory.tenants.rotateSecret(id, by);
    await refused(newUser(directory, id, { id: sub }), 'CONFLICT', 'id');
    await directory.users.erase(id, user.id, by);
    await refused(newUser(directory, id, { id: sub }), 'CONFLICT', 'id');
    const { rows } = await pool.query('SELECT * FROM erased_users WHERE tenant_id = $1', [id]);
    expect(JSON.stringify([rows, stores.applied])).not.toContain('sam@');
  });

  test("a sub never equals a client's id, whichever comes first", async () => {
    const { directory, id } = await setUp();
    await newClient(directory, id, { id: 'urn:job' });
    await refused(newUser(directory, id, { id: 'urn:job' }), 'CONFLICT', 'id');
    const user = await newUser(directory, id, { id: 'urn:sam' });
    await refused(newClient(directory, id, { id: 'urn:sam' }), 'CONFLICT', 'id');
    await refused(newClient(directory, id, { id: user.id }), 'CONFLICT', 'id');
    await directory.users.erase(id, user.id, by);
    await refused(newClient(directory, id, { id: 'urn:sam' }), 'CONFLICT', 'id');
  });

  test('users with no e-mail address are found by their username, and by no empty login', async () => {
    const { directory, id } = await setUp();
    const sam = await newUser(directory, id, { email: null, username: 'Sam', name: '' });
    await newUser(directory, id, { email: '', username: 'kim' });
    expect(sam).toMatchObject({ email: undefined, name: undefined, hasPassword: true });
    expect((await directory.findAccount(id, 'sam')).user.id).toBe(sam.id);
    for (const login of ['', ' ', '\0']) {
      expect(await directory.findAccount(id, login)).toBeUndefined();
      expect(await directory.users.list(id, { limit: 9 }, { login })).toEqual([]);
    }
    const update = (patch) => directory.users.update(id, sam.id, patch, by);
    await refused(update({ username: null }), 'BAD_USER_INPUT', 'email');
    await refused(update({ username: 'KIM' }), 'CONFLICT', 'username');
    await update({ username: 'samuel' });
    expect(await directory.findAccount(id, 'sam')).toBeUndefined();
  });

  test('a batch creates its good rows and gives the cause of each bad one, as its dry run does', async () => {
    const { directory, stores, id, send } = await setUp();
    await newUser(directory, id, { id: 'ada', email: 'ada@example.com', username: 'ada' });
    await newUser(directory, id, { id: 'bob', email: 'bob@example.com' });
    await newUser(directory, id, { id: 'gone' });
    await directory.users.erase(id, 'gone', by);
    await directory.tenants.setQuotas(id, { maxUsers: 4 }, by);
    const rows = [
      { id: 'f:1', username: 'one', passwordHash: HASH },
      { id: 'f:1', username: 'again' },
      { email: 'two@example.com', username: 'ONE' },
      { id: 'other', email: 'ADA@example.com' },
      { email: 'bob@example.com', username: 'ada' },
      { email: 'another@example.com', username: 'ada' },
      { id: 'gone', username: 'back' },
      { username: 'a\0b' },
      { name: 'Nobody' },
      'text',
      { username: 'typo', mail: 'x' },
      { id: 'ada', email: 'renamed@example.com' },
      { email: 'Bob@example.com' },
      { username: 'last' },
      { username: 'over' },
    ];
    await drain(directory);
    const before = stores.logged.length;
    const dry = await send(rows, true);
    await drain(directory);
    expect(stores.logged).toHaveLength(before);
    expect((await directory.tenants.get(id)).userCount).toBe(2);
    expect(await send(rows)).toEqual(dry);
    expect(dry).toMatchObject({ created: 2, existing: 2 });
    expect(causes(dry)).toEqual([
      '1: id is already in use by an earlier row',
      '2: username is already in use by an earlier row',
      '3: email is already in use',
      '4: username is already in use',
      '5: username is already in use',
      '6: id belonged to a user who was erased',
      '7: username must not hold control characters',
      '8: email is required, unless there is a username',
      '9: The row must be an object',
      '10: mail is not a known field',
      "14: The row would exceed the tenant's quota of 4 users",
    ]);
    expect((await directory.tenants.get(id)).userCount).toBe(4);
    expect((await directory.users.get(id, 'ada')).email).toBe('ada@example.com');
  });

  test('a batch that is sent again, even at the same time, undoes nothing', async () => {
    const { directory, id, send } = await setUp();
    const rows = [{ id: 'sam', username: 'sam', password: 'the old one' }, { username: 'kim' }];
    const other = replica().directory.users.importBatch(id, { users: rows, dryRun: false }, by);
    const reports = await Promise.all([send(rows), other]);
    expect(reports.map(({ created }) => created).sort()).toEqual([0, 2]);
    const hash = async () => (await directory.findAccount(id, 'sam')).passwordHash;
    expect(await verifyPassword(await hash(), 'the old one', { tenantId: id })).toBe('right');

    await directory.users.setPassword(id, 'sam', { password: 'the new one' }, by);
    await directory.users.disable(id, 'sam', by);
    const changed = await hash();
    expect(await send(rows)).toEqual({ created: 0, existing: 2, groupsCreated: [], problems: [] });
    expect(await hash()).toBe(changed);
    expect((await directory.users.get(id, 'sam')).disabled).toBe(true);
  });

  test('an export is read back by an import, and one with hashes is recorded', async () => {
    const { stores, id, send, exported } = await setUp();
    const full = { email: 'a@example.com', emailVerified: true, name: 'A', claims: { n: [1] } };
    const rows = [
      { id: 'a b', ...full, disabled: true, passwordHash: HASH },
      { id: 'b', username: 'b' },
    ];
    await send(rows);
    expect(JSON.stringify(await exported())).not.toContain('passwordHash');
    expect(stores.types('applied', id)).not.toContain('grantlog.password.exported.v1');
    const sorted = (users) => users.toSorted((one, other) => (one.id < other.id ? -1 : 1));
    const users = sorted(await exported(true));
    expect(users).toMatchObject(rows);
    expect(users[1].passwordHash).toBeUndefined();
    expect(stores.applied.at(-1)).toMatchObject({
      type: 'grantlog.password.exported.v1',
      data: { count: 1 },
    });

    const copy = await setUp();
    await copy.send(JSON.parse(JSON.stringify(users)));
    expect(sorted(await copy.exported(true))).toEqual(users);
  });

  test('missing groups are made for the rows that are created, and an export names them', async () => {
    const { directory, id, send, exported } = await setUp();
    await directory.roles.create(id, { name: 'Editor' }, by);
    const rows = [
      { id: 'a:1', username: 'a', groups: ['Staff', 'Paris'], roles: ['Editor'] },
      { id: 'b', username: 'b', groups: ['Unwanted'], roles: ['Owner'] },
      { id: 'c', username: 'c', groups: ['Staff'] },
    ];
    const dry = await send(rows, true);
    expect(await send(rows)).toEqual(dry);
    expect(dry.groupsCreated.toSorted()).toEqual(['Paris', 'Staff']);
    expect(causes(dry)).toEqual(['1: roles.0 names no role']);
    expect(await send([{ ...rows[2], groups: ['Later'] }])).toMatchObject({ groupsCreated: [] });
    expect((await exported()).map((user) => [user.id, user.groups, user.roles]).sort()).toEqual([
      ['a:1', ['Paris', 'Staff'], ['Editor']],
      ['c', ['Staff'], []],
    ]);
  });

  test('an import waits while the outbox is full, and single changes and other tenants do not', async () => {
    let waits = 0;
    const { directory, context, stores } = replica({ limits: { maxUsers: 9999 } });
    const { id } = await newTenant(directory);
    const other = await newTenant(directory);
    await drain(directory);
    const users = usersOf({ ...context, wakeRelay: () => (waits += 1) });
    const send = (prefix, length) => {
      const rows = Array.from({ length }, (_, index) => ({ username: `${prefix}${index}` }));
      return users.importBatch(id, { users: rows, dryRun: false }, by);
    };
    await send('a', 1000);
    await send('b', 1000);
    waits = 0;
    const third = send('c', 1);
    await waitFor('the batch to wait', () => waits > 1);
    await newUser(directory, id);
    const batch = { users: [{ username: 'quiet' }], dryRun: false };
    expect((await users.importBatch(other.id, batch, by)).created).toBe(1);
    expect(await directory.findAccount(id, 'c0')).toBeUndefined();
    await drain(directory);
    expect((await third).created).toBe(1);
    await drain(directory);
    const created = stores.types('logged', id).filter((type) => type.includes('user.created'));
    expect(created).toHaveLength(2002);
  });
}
