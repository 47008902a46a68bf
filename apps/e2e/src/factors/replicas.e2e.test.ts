import { beforeAll, expect, test } from '@jest/globals';
import { appFrom, confirmTotp, enrolTotp, recoveryCodesOn } from '../harness/totp.ts';
import { passSecondFactor } from '../harness/totp.ts';
import { copyOf, createStage, roamingBrowser } from '../pages/test-helpers/stage.ts';

let stage, client;

beforeAll(async () => {
  stage = await createStage({ signingAlgorithms: ['RS256'] });
  await stage.mutate('updateTenant', { signIn: { secondFactor: 'REQUIRED' } });
  client = await stage.newClient();
});

async function afterPassword(user) {
  const browser = roamingBrowser();
  return { browser, page: await browser.signIn(await browser.open(stage.request(client)), user) };
}

/** Sends one form from many copies of a browser at once, half of them to each replica. */
function sendAtOnce({ browser, page }, codes) {
  return Promise.all(
    codes.map(async (code, index) => {
      const copy = copyOf(browser);
      if (index % 2) await copy.request(`${stage.issuer}/device`);
      return copy.press(page, 'Continue', { code });
    }),
  );
}
const statusesOf = (pages) => pages.map(({ status }) => status).sort();

test('a user enrols, and the confirming code and every later one works once', async () => {
  const user = await stage.newUser();
  const first = await afterPassword(user);
  const app = appFrom(first.page);
  const confirming = app.nextCode();
  const listed = await first.browser.press(first.page, 'Continue', { code: confirming });
  const consent = await first.browser.press(listed, 'Continue');
  const { callback } = await first.browser.press(consent, 'Allow');
  const { claims } = await stage.tokensFor(client, callback);
  expect(claims).toMatchObject({ acr: 'mfa', amr: ['pwd', 'otp', 'mfa'] });

  const next = await afterPassword(user);
  const [replayed] = await sendAtOnce(next, [confirming]);
  expect(replayed.text).toContain('This code has been used');
  for (const code of [app.nextCode(), recoveryCodesOn(listed)[0]]) {
    const answers = await sendAtOnce(next, [code, code, code]);
    expect(statusesOf(answers)).toEqual([303, 400, 400]);
  }
});

test('of two browsers that have only the password, one enrols', async () => {
  const user = await stage.newUser();
  const rivals = [await afterPassword(user), await afterPassword(user)];
  const apps = rivals.map(({ page }) => appFrom(page));
  expect(apps[0].secret).not.toBe(apps[1].secret);
  const answers = await Promise.all(
    rivals.map(({ browser, page }, index) => passSecondFactor(browser, page, apps[index])),
  );
  const won = answers.map((page) => recoveryCodesOn(page).length > 0);
  expect(won.toSorted()).toEqual([false, true]);

  const loser = won.indexOf(false);
  const { browser } = rivals[loser];
  const again = await passSecondFactor(browser, rivals[loser].page, apps[loser]);
  expect(again.text).toContain('Enter your code');
  await expect(confirmTotp(browser, again)).rejects.toThrow('Stuck');
  expect(await stage.isSignedIn(browser)).toBe(false);
});

test('guesses share one count, which only an admin or a recovery code lifts', async () => {
  const user = await stage.newUser();
  const app = await enrolTotp(roamingBrowser(), stage.issuer, user);
  const guesses = Array.from({ length: 8 }, (_, step) => app.codeAt(step));
  const answers = await sendAtOnce(await afterPassword(user), guesses);
  expect(statusesOf(answers)).toEqual([400, 400, 400, 400, 400, 429, 429, 429]);

  const password = 'another password altogether';
  const change = `mutation ($input: SetUserPasswordInput!) {
    setUserPassword(input: $input) { user { codesThrottledUntil } }
  }`;
  const { data } = await stage.tenant.graphql(change, { input: { id: user.id, password } });
  expect(Date.parse(data.setUserPassword.user.codesThrottledUntil)).toBeGreaterThan(Date.now());
  const later = await afterPassword({ ...user, password });
  const code = app.nextCode();
  const [refused] = await sendAtOnce(later, [code]);
  expect([refused.status, refused.text]).toEqual([429, expect.stringContaining('Too many')]);
  const [failure] = await stage.eventsOf('factor.failed', { userId: user.id });
  expect(failure).toMatchObject({ kind: 'totp', clientId: client.id });

  await stage.mutate('liftUserThrottle', { id: user.id });
  expect((await later.browser.press(later.page, 'Continue', { code })).text).toContain('Allow');
});
