import { confirmTotp } from '../../harness/totp.ts';
import { UserAgent } from '../../harness/user-agent.ts';
import { factorStep } from './factors.ts';
import { agree } from './walk.ts';

export function browserOf({ browsers }, { id }) {
  if (!browsers.has(id)) browsers.set(id, new UserAgent());
  return browsers.get(id);
}

/** Where the browser has come to, in a word. */
export function placeOf({ callback, forms, status, text }) {
  if (callback) return callback.searchParams.get('error') ?? 'a code';
  const has = (label) => forms.some(({ buttons }) => buttons.has(label));
  const postsTo = (path) => forms.some(({ action }) => action.pathname.endsWith(path));
  if (status === 403) return 'the no-access page';
  if (has('Allow')) return 'the consent page';
  if (has('Sign in')) return 'the sign-in page';
  if (postsTo('/second-factor')) return 'the page to prove a factor';
  if (postsTo('/authenticator')) return 'the page to enrol a factor';
  if (text.includes('Your account')) return 'the account page';
  return has('Continue') ? 'the device page' : `a page with status ${status}`;
}

export async function enrol(walk, user, page) {
  agree('enrolment', placeOf(page), 'the page to enrol a factor');
  const confirmed = await confirmTotp(browserOf(walk, user), page);
  user.app = confirmed.app;
  user.session = [...user.session, 'otp'];
  return confirmed.page;
}

/** The page after any second factor that is due. Recovery codes need no wait for a time step. */
export async function pastFactor(walk, user, page, demand) {
  const step = factorStep(walk.model, user, user.session, demand);
  if (!step) return page;
  walk.tell(' ', step, 'a factor');
  if (step === 'enrol') return enrol(walk, user, page);
  agree('a second factor', placeOf(page), 'the page to prove a factor');
  user.session = [...user.session, 'otp'];
  return browserOf(walk, user).press(page, 'Continue', { code: user.app.recoveryCodes.pop() });
}

/** The page after sign-in, or nothing if the user is kept out. */
export async function pastSignIn(walk, user, page, demand) {
  if (user.session) return pastFactor(walk, user, page, demand);
  agree('a browser with no session', placeOf(page), 'the sign-in page');
  const login = { username: user.email, password: user.password };
  const next = await browserOf(walk, user).signIn(page, login);
  agree('a sign-in', placeOf(next) === 'the sign-in page', user.disabled);
  if (user.disabled) return undefined;
  user.session = ['pwd'];
  return pastFactor(walk, user, next, demand);
}
