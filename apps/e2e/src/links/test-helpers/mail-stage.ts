import { UserAgent } from '../../harness/user-agent.ts';
import { mailTo } from '../../harness/index.ts';
import { askForReset } from '../../harness/links.ts';
import { createStage } from '../../pages/test-helpers/stage.ts';
import { dataOf, mutate, unique } from '../../tenant-api/test-helpers/furnished.ts';

export const CHOSEN = 'plum-kettle-47';
export const newEmail = (domain = 'example.com') => `n-${unique()}@${domain}`;

/** A stage whose tenant lets users sign up. */
export async function createMailStage(input = {}) {
  const stage = await createStage({ signingAlgorithms: ['ES256'], ...input });
  const { tenant, issuer } = stage;
  const setPolicy = (signIn) => stage.mutate('updateTenant', { signIn });
  await setPolicy({ signUp: true });
  const client = await stage.newClient({ name: 'Field Notes', firstParty: true });
  const scripted = await tenant.createClient({ grantTypes: ['PASSWORD'] });

  return Object.assign(stage, {
    client,
    setPolicy,

    async userWith(login) {
      const query = `query ($login: String) {
        users(login: $login) { nodes { id name emailVerified groups { nodes { group { id } } } } }
      }`;
      return (await dataOf(tenant.graphql(query, { login }))).users.nodes[0];
    },

    async accepts(username, password) {
      const form = { grant_type: 'password', username, password };
      return (await tenant.post('/token', form, scripted)).status === 200;
    },

    async signedIn(user) {
      const browser = new UserAgent();
      await browser.signIn(await browser.open(`${issuer}/account`), user);
      return browser;
    },

    async resetFor(email, browser = new UserAgent()) {
      const waiting = await askForReset(browser, issuer, email);
      return { browser, waiting, ...(await mailTo(email, /^Reset/)) };
    },

    async invite(input) {
      const selection = 'link invitation { id status mailedAt }';
      const { link, invitation } = await mutate(tenant, 'createInvitation', input, selection);
      return { link, ...invitation };
    },
  });
}
