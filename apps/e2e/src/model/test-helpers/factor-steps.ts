import { askForReset, followLink } from '../../harness/links.ts';
import { mailIn } from '../../harness/mailbox.ts';
import { oneOf } from './choices.ts';
import { browserOf, enrol, pastFactor, pastSignIn, placeOf } from './sign-in.ts';
import { agree } from './walk.ts';

const RESETS_AN_HOUR = 5;

const usersWho = ({ model }, matches) => [...model.users.values()].filter(matches);

async function changePolicy(walk, random) {
  walk.model.policy = random.pick(['OFF', 'OFF', 'OPTIONAL', 'OPTIONAL', 'REQUIRED']);
  await walk.mutate('updateTenant', { signIn: { secondFactor: walk.model.policy } });
}

async function changeClientRequirement(walk, random) {
  const client = oneOf(random, walk.model.clients.values());
  if (!client) return;
  client.requiresFactor = !client.requiresFactor && !random.oneIn(3);
  await walk.mutate('updateClient', { id: client.id, requireSecondFactor: client.requiresFactor });
}

export async function enrolOnAccountPage(walk, random) {
  const user = oneOf(
    random,
    usersWho(walk, ({ app, disabled }) => !app && !disabled),
  );
  if (!user || walk.model.policy !== 'OPTIONAL') return;
  walk.tell('enrol on the account page', user.id);
  const first = await browserOf(walk, user).open(`${walk.tenant.issuer}/account/authenticator`);
  await enrol(walk, user, await pastSignIn(walk, user, first));
}

/** A session keeps its factor, so only a browser with none is asked for it again. */
async function changeBrowser(walk, random) {
  const user = oneOf(random, walk.model.users.values(), ({ app, session }) => app && session);
  if (!user) return;
  walk.tell('change the browser', user.id);
  walk.browsers.delete(user.id);
  user.session = undefined;
}

async function resetFactorsOf(walk, user) {
  await walk.mutate('resetUserFactors', { id: user.id });
  walk.model.revokeUser(user);
  user.app = undefined;
}

async function resetFactors(walk, random) {
  const user = oneOf(
    random,
    usersWho(walk, ({ app }) => app),
  );
  if (user) await resetFactorsOf(walk, user);
}

/** An admin helps whoever has used their last recovery code, so that no step lacks one. */
export async function helpThoseWithNoCode(walk) {
  const users = usersWho(walk, ({ app }) => app?.recoveryCodes.length === 0);
  for (const user of users) await resetFactorsOf(walk, user);
}

async function resetPassword(walk, random) {
  const { model, tenant, server } = walk;
  const user = oneOf(
    random,
    usersWho(walk, (one) => !one.disabled && one.resets < RESETS_AN_HOUR),
  );
  if (!user) return;
  walk.tell('reset the password by mail', user.id);
  const browser = browserOf(walk, user);
  await askForReset(browser, tenant.issuer, user.email);
  const { link } = await mailIn(server.mailFolder, user.email, /^Reset/);
  Object.assign(user, { password: walk.nameFor('a chosen password,'), resets: user.resets + 1 });
  const page = await followLink(browser, link, user.password);
  model.revokeUser(user);
  user.session = ['email'];
  agree('a reset', placeOf(await pastFactor(walk, user, page)), 'the account page');
}

export const FACTOR_STEPS = {
  'change the policy': [4, changePolicy],
  "change a client's requirement": [3, changeClientRequirement],
  enrol: [2, enrolOnAccountPage],
  'change the browser': [5, changeBrowser],
  'reset factors': [1, resetFactors],
  'reset a password': [2, resetPassword],
};
