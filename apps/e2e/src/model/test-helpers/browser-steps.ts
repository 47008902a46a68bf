import { enabledClient, formOf, isServed, oneOf, requestOf } from './choices.ts';
import { factorStep } from './factors.ts';
import { giveConsent, hasConsent } from './model.ts';
import { forUser, givenBy, leftOf, underGrant } from './rules.ts';
import { browserOf, pastSignIn, placeOf } from './sign-in.ts';
import { askForTokens, keepFirstTokens, newGrant } from './tokens.ts';
import { agree, REDIRECT_URI } from './walk.ts';

const DEVICE_CODE = 'urn:ietf:params:oauth:grant-type:device_code';
const ACR_VALUES = [['mfa'], ['mfa'], ['basic'], ['phr'], ['phr', 'mfa'], ['mfa', 'basic']];
const SILENT_ERRORS = { prove: 'login_required', enrol: 'interaction_required' };

/** The error under `prompt=none`, if the user would have to do something. */
const missingStep = (model, user, demand) =>
  user.session ? SILENT_ERRORS[factorStep(model, user, user.session, demand)] : 'login_required';

async function redeem(walk, grant) {
  const { client, code } = grant;
  // A second use revokes what the first one gave.
  if (grant.redeemed) grant.revoked = true;
  const access = underGrant(walk.model, grant);
  walk.tell('redeem', grant.name);
  const tokens = await askForTokens(walk, `the code of ${grant.name}`, client, code, access);
  if (!tokens) return;
  grant.redeemed = true;
  keepFirstTokens(walk, grant, tokens, access);
}

function authorizing(silent) {
  return async (walk, random) => {
    const { model, tenant } = walk;
    const client = enabledClient(walk, random);
    const user = oneOf(random, model.users.values(), (one) =>
      silent ? one.consents.has(client) : !one.disabled,
    );
    if (!client || !user) return;
    const request = requestOf(walk, random, client);
    const query = formOf(request, {
      client_id: client.id,
      response_type: 'code',
      redirect_uri: REDIRECT_URI,
    });
    if (silent) query.set('prompt', 'none');
    const acrValues = walk.has('second factor') && random.oneIn(3) ? random.pick(ACR_VALUES) : [];
    if (acrValues.length > 0) query.set('acr_values', acrValues.join(' '));
    const demand = { client, acrValues, silent };
    walk.tell(silent ? 'authorize silently' : 'authorize', client.id, user.id, request, acrValues);
    const browser = browserOf(walk, user);
    let page = await browser.open(`${tenant.issuer}/authorize?${query}`);

    const asked = forUser(model, client, request);
    const refusal = asked.error ?? (silent && missingStep(model, user, demand));
    if (refusal) return agree('an authorization request', placeOf(page), refusal);
    page = await pastSignIn(walk, user, page, demand);
    if (!page) return;

    const access = givenBy(model, user, client, asked);
    if (access.error) {
      const getsPage = access.error === 'not in the group' && !silent;
      return agree(access.error, placeOf(page), getsPage ? 'the no-access page' : 'access_denied');
    }
    if (!hasConsent(user, client, access)) {
      agree('consent', placeOf(page), silent ? 'consent_required' : 'the consent page');
      if (silent) return;
      page = await browser.press(page, 'Allow');
      giveConsent(user, client, access);
    }
    agree('consent', placeOf(page), 'a code');
    const grant = newGrant(walk, client, user, access, user.session);
    const code = page.callback.searchParams.get('code');
    grant.code = { grant_type: 'authorization_code', code, redirect_uri: REDIRECT_URI };
    if (!random.oneIn(4)) await redeem(walk, grant);
  };
}

async function redeemLater(walk, random) {
  const held = walk.model.grants.filter(({ code, client }) => code && isServed(walk, client));
  const grant = oneOf(random, held, ({ redeemed }) => !redeemed);
  if (grant) await redeem(walk, grant);
}

async function requestDevice(walk, random) {
  const client = enabledClient(walk, random);
  if (!client) return;
  const request = requestOf(walk, random, client);
  const name = walk.nameFor('device');
  walk.tell('request', name, client.id, request);
  const { body } = await walk.tenant.post('/device_authorization', formOf(request), client);
  const access = forUser(walk.model, client, request);
  agree('a device request', { error: body.error }, { error: access.error });
  if (access.error) return;
  const code = { grant_type: DEVICE_CODE, device_code: body.device_code };
  walk.model.devices.push({ name, client, code, link: body.verification_uri_complete, ...access });
}

async function answerDevice(walk, random) {
  const { model } = walk;
  const device = oneOf(random, model.devices, ({ revoked }) => !revoked);
  const user = oneOf(random, model.users.values(), ({ disabled }) => !disabled);
  if (!device || !user) return;
  walk.tell('answer', device.name, user.id);
  const browser = browserOf(walk, user);
  const entered = await browser.press(await browser.open(device.link), 'Continue');
  // Wrong codes are throttled, so each is tried once.
  model.devices = model.devices.filter((one) => one !== device);
  const left = leftOf(model, device);
  const refusal = device.revoked ? 'the device page' : !left && 'a page with status 400';
  if (refusal) return agree(`the user code of ${device.name}`, placeOf(entered), refusal);

  const page = await pastSignIn(walk, user, entered, { client: device.client });
  if (!page) return;
  const access = givenBy(model, user, device.client, { ...left, asked: device.asked });
  if (access.error) return agree(access.error, placeOf(page), 'the no-access page');
  agree(`the user code of ${device.name}`, placeOf(page), 'the consent page');
  agree('allowing a device', (await browser.press(page, 'Allow')).status, 200);
  giveConsent(user, device.client, access);
  const grant = newGrant(walk, device.client, user, access, user.session);
  grant.code = device.code;
  if (!random.oneIn(3)) await redeem(walk, grant);
}

async function revokeAppOnAccountPage(walk, random) {
  const user = oneOf(
    random,
    [...walk.model.users.values()].filter(({ session }) => session),
  );
  const client = oneOf(
    random,
    [...walk.model.clients.values()].filter((one) => user?.consents.has(one)),
  );
  if (!client) return;
  walk.tell('revoke on the account page', client.id, user.id);
  const browser = browserOf(walk, user);
  const page = await pastSignIn(walk, user, await browser.open(`${walk.tenant.issuer}/account`));
  const form = page.forms.find(({ fields }) => fields.client_id === client.id);
  agree('an app on the account page', form !== undefined, true);
  await browser.post(form.action, form.fields);
  walk.model.withdrawConsent(user, client);
}

export const BROWSER_STEPS = {
  authorize: [14, authorizing(false)],
  'authorize silently': [12, authorizing(true)],
  'redeem a code': [5, redeemLater],
  'request a device code': [5, requestDevice],
  'answer a device': [4, answerDevice],
  'revoke an app': [1, revokeAppOnAccountPage],
};
