import { ConsoleTab, ticketIn } from '../../harness/console-tab.ts';
import { graphql, server } from '../../harness/index.ts';
import { dataOf } from '../../tenant-api/test-helpers/furnished.ts';

export const newTab = (browser?) => new ConsoleTab(server.url, browser);

export const setRole = (caller, name, id, role) =>
  caller.graphql(`mutation ($input: AdminInput!) { ${name}(input: $input) { admin { role } } }`, {
    input: { id, role },
  });

/** A new user who has a role in the console, with what they type to sign in. */
export async function newAdmin(tenant, role = 'ADMIN', profile = {}) {
  const user = await tenant.createUser(profile);
  await dataOf(setRole(tenant, 'addAdmin', user.id, role));
  return { ...user, username: user.email };
}

export async function tabWithKey(key, tab = newTab()) {
  await dataOf(tab.signIn({ key }));
  return tab;
}

export async function linkTicketOf(key) {
  const made = await dataOf(graphql(key, 'mutation { createConsoleLink { url } }'));
  return ticketIn(made.createConsoleLink.url);
}

export async function viewerOf(caller) {
  return (await dataOf(caller.graphql('{ viewer { kind id name role tenant { id } } }'))).viewer;
}
