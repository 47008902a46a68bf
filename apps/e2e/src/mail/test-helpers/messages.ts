import { waitFor } from '../../harness/index.ts';
import { dataOf, mutate } from '../../tenant-api/test-helpers/furnished.ts';

const FIELDS = 'id kind status recipient route attempts lastError user { id }';

export async function messagesOf(tenant, filter = '') {
  const query = `{ mailMessages(first: 100 ${filter}) { nodes { ${FIELDS} } } }`;
  return (await dataOf(tenant.graphql(query))).mailMessages.nodes;
}

/** Waits until a user's latest message is as `wanted` says. */
export const latestFor = (tenant, user, wanted) =>
  waitFor(async () => {
    const [message] = await messagesOf(tenant, `userId: "${user.id}"`);
    return wanted(message) && message;
  });

export const changePassword = (tenant, { id }) =>
  mutate(tenant, 'setUserPassword', { id, password: 'plum-kettle-47' });

export const sendTest = async (tenant, email) =>
  (await mutate(tenant, 'sendTestMail', { email }, 'mailMessage { id }')).mailMessage;

export const verdictOn = (tenant, { id }) =>
  waitFor(async () => {
    const { mailMessage } = await dataOf(
      tenant.graphql(`{ mailMessage(id: "${id}") { ${FIELDS} } }`),
    );
    return mailMessage.lastError || mailMessage.status !== 'PENDING' ? mailMessage : undefined;
  });

export const useServer = (tenant, { port }, more = {}) =>
  mutate(tenant, 'setMailServer', {
    ...{ host: '127.0.0.1', port, security: 'NONE', from: 'Own <own@example.com>' },
    ...more,
  });

export const refusing = (responseCode, text) => (_address, _session, done) =>
  done(Object.assign(new Error(text), { responseCode }));
