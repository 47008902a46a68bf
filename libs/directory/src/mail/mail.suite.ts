import { beforeEach, expect, test } from '@jest/globals';
import { removeExpiredLinks } from '../links/removal.ts';

const sharedMail = { operatorServer: true, demoInbox: false };
const issuerUrl = 'https://id.example.com/t/acme';

export function mailSuite({ by, replica, newTenant, newUser }) {
  let directory, context, id;

  const sql = async (text) => (await context.database.pool.query(text, [id])).rows;
  const countOf = async (table) =>
    (await sql(`SELECT 1 FROM ${table} WHERE tenant_id = $1`)).length;

  beforeEach(async () => {
    ({ directory, context } = replica({ sharedMail }));
    ({ id } = await newTenant(directory));
  });

  test('of senders that compete for a message, one gets it, until its lease runs out', async () => {
    const queues = [directory.mailQueue, replica({ sharedMail }).directory.mailQueue];
    const lane = { tenantId: id, share: 'admin', hasOwnServer: false, slots: 4 };
    const race = async () =>
      (await Promise.all([...queues, ...queues].map((queue) => queue.claim([lane])))).flat();
    const makeDue = () =>
      sql(`UPDATE mail_messages SET due_at = now() - interval '1 second'
           WHERE tenant_id = $1 AND due_at IS NOT NULL`);
    const message = await directory.mail.sendTest(id, { email: 'sam@example.com' }, by);
    await makeDue();
    const first = await race();
    expect(first).toMatchObject([{ id: message.id }]);
    expect(await race()).toEqual([]);

    await makeDue();
    const second = await race();
    expect(second).toHaveLength(1);
    await queues[1].record([{ mail: second[0], status: 'sent', tried: true }]);
    await queues[0].record([{ mail: first[0], status: 'pending', tried: true, retrySeconds: 0 }]);
    await makeDue();
    expect(await race()).toEqual([]);
    expect(await directory.mail.get(id, message.id)).toMatchObject({ status: 'sent', tries: 1 });
  });

  test("an invitation's links expire when it does", async () => {
    const input = { email: 'sam@example.com' };
    const { invitation } = await directory.invitations.create({ id, issuerUrl }, input, by);
    const links = await sql('SELECT expires_at FROM mail_links WHERE tenant_id = $1');
    expect(links).toEqual(Array(2).fill({ expires_at: invitation.expiresAt }));
  });

  test('the sweep takes expired links and counts, and invitations 30 days later', async () => {
    const invite = (email) => directory.invitations.create({ id, issuerUrl }, { email }, by);
    const age = async (days) => {
      for (const [table, column] of [
        ['mail_links', 'expires_at'],
        ['mail_link_counts', 'renews_at'],
        ['invitations', 'expires_at'],
      ]) {
        const earlier = `${column} - interval '${days} days'`;
        await sql(`UPDATE ${table} SET ${column} = ${earlier} WHERE tenant_id = $1`);
      }
    };
    const swept = async () => {
      await removeExpiredLinks(context);
      return Promise.all(['mail_links', 'mail_link_counts', 'invitations'].map(countOf));
    };
    await invite('early@example.com');
    await age(36);
    await invite('late@example.com');
    // An invitation has a link to copy and a mailed one, which last 7 days.
    expect(await swept()).toEqual([2, 1, 2]);
    await age(2);
    expect(await swept()).toEqual([2, 0, 1]);
  });

  test.each([
    ['an e-mail address', { email: 'sam@example.com' }, 1],
    ['only a username', { email: undefined, username: 'sam' }, 0],
  ])(
    'a user with %s who deletes their account gets the mail that can be sent',
    async (_, login, messages) => {
      const user = await newUser(directory, id, login);
      await directory.ownAccounts.erase({ tenantId: id, user, author: by, language: 'en' });
      expect([await countOf('users'), await countOf('mail_messages')]).toEqual([0, messages]);
    },
  );
}
