import { appFrom, enrolTotp } from '../../harness/totp.ts';
import { UserAgent } from '../../harness/user-agent.ts';
import { mutate, REDIRECT_URI, unique } from '../../tenant-api/test-helpers/furnished.ts';
import { authorization, authorizeUrl, device, loginOf } from './open-tenant.ts';
import { pairs, post, request } from './open-tenant.ts';

function inBrowser(world, browser, address, form) {
  const cookie = browser.cookies.headerFor(`${world.tenant.issuer}/account`);
  return request(world, form ? 'POST' : 'GET', address, { form: form && pairs(form) }, { cookie });
}

/** What the browser sends for the form on `page` that posts to `path`, by its last button. */
function submission(world, browser, page, path, typed = {}) {
  const { action, fields, buttons } = page.forms.find((form) =>
    form.action.pathname.endsWith(path),
  );
  return inBrowser(world, browser, action.href, {
    ...fields,
    ...[...buttons.values()].at(-1),
    ...typed,
  });
}

/** A user of its own, for a request that can end a session or lock an account. */
async function newcomer(world, browsers = 1) {
  const user = await world.tenant.createUser();
  let browser;
  for (let count = 0; count < browsers; count += 1) {
    browser = new UserAgent();
    await browser.authorize(authorizeUrl(world), loginOf(user));
  }
  return { user, browser, page: await browser.open(`${world.tenant.issuer}/account`) };
}

const accountForm = (path, browsers) => async (world) => {
  const { user, browser, page } = await newcomer(world, browsers);
  const passwords = {
    current_password: user.password,
    new_password: 'the next one',
    repeated_password: 'the next one',
  };
  return submission(world, browser, page, path, path.endsWith('password') ? passwords : {});
};

export const PAGE_REQUESTS = {
  authorize: (world) =>
    inBrowser(world, world.browser, authorizeUrl(world, { id_token_hint: world.tokens.id_token })),
  'authorize by a stranger': (world) =>
    request(world, 'GET', authorizeUrl(world, { login_hint: 'me' })),
  'authorize by form': (world) =>
    inBrowser(
      world,
      world.browser,
      '/authorize',
      authorization(world, { response_mode: 'form_post' }),
    ),
  'implicit grant': (world) =>
    inBrowser(world, world.browser, authorizeUrl(world, { response_type: 'token' })),
  async 'authorize a pushed request'(world) {
    const { request_uri } = await post(world, '/par', authorization(world));
    return inBrowser(
      world,
      world.browser,
      `/authorize?${new URLSearchParams({ client_id: world.client.id, request_uri })}`,
    );
  },
  async 'sign-in'(world) {
    const browser = new UserAgent();
    const login = loginOf(await world.tenant.createUser());
    return submission(world, browser, await browser.open(authorizeUrl(world)), '/sign-in', login);
  },
  async 'confirming an authenticator app'(world) {
    const { browser } = await newcomer(world);
    const page = await browser.open(`${world.tenant.issuer}/account/authenticator`);
    return submission(world, browser, page, '/authenticator', { code: appFrom(page).nextCode() });
  },
  async 'the second factor of a sign-in'(world) {
    const login = loginOf(await world.tenant.createUser());
    const [code] = (await enrolTotp(new UserAgent(), world.tenant.issuer, login)).recoveryCodes;
    const browser = new UserAgent();
    const page = await browser.signIn(await browser.open(authorizeUrl(world)), login);
    return submission(world, browser, page, '/second-factor', { code });
  },
  async consent(world) {
    const page = await world.browser.open(authorizeUrl(world, { prompt: 'consent' }));
    return submission(world, world.browser, page, '/consent');
  },
  ...Object.fromEntries(
    ['/sign-in', '/consent'].map((path) => [
      `the page at ${path}`,
      async (world) => {
        const { forms } = await world.browser.open(authorizeUrl(world, { prompt: 'consent' }));
        const { flow } = forms.find(({ fields }) => fields.flow).fields;
        return inBrowser(world, world.browser, `${path}?${new URLSearchParams({ flow })}`);
      },
    ]),
  ),
  async 'asking for a reset'(world) {
    const browser = new UserAgent();
    const page = await browser.open(`${world.tenant.issuer}/reset`);
    return submission(world, browser, page, '/reset', { email: `${unique()}@example.com` });
  },
  async 'choosing a password when invited'(world) {
    const browser = new UserAgent();
    const invitee = { email: `${unique()}@example.com`, sendEmail: false };
    const { link } = await mutate(world.tenant, 'createInvitation', invitee, 'link');
    const page = await browser.open(link);
    return submission(world, browser, page, '/invitation', { password: 'the first one' });
  },
  'device page': async (world) =>
    inBrowser(world, world.browser, (await device(world)).verification_uri_complete),
  async 'device code entry'(world) {
    const page = await world.browser.open((await device(world)).verification_uri_complete);
    return submission(world, world.browser, page, '/device');
  },
  account: (world) => inBrowser(world, world.browser, '/account?done=revoked'),
  'revoking an app': accountForm('/account/revoke'),
  'ending a session': accountForm('/account/end-session', 2),
  'ending other sessions': accountForm('/account/end-other-sessions', 3),
  'changing a password': accountForm('/account/password'),
  async 'changing a name'(world) {
    const page = await world.browser.open(`${world.tenant.issuer}/account/name`);
    return submission(world, world.browser, page, '/account/name', { name: 'Sam' });
  },
  'confirming a logout': accountForm('/logout/confirm'),
  ...Object.fromEntries(
    ['GET', 'POST'].map((method) => [
      `logout by ${method}`,
      (world) => {
        const fields = pairs({
          id_token_hint: world.tokens.id_token,
          client_id: world.client.id,
          post_logout_redirect_uri: REDIRECT_URI,
          state: 's',
        });
        return request(world, method, '/logout', {
          [method === 'GET' ? 'query' : 'form']: fields,
        });
      },
    ]),
  ),
};
