import { expect, test } from '@jest/globals';
import { server } from '../harness/index.ts';
import { promptOn, enrolPasskey, sendPasskey } from '../harness/passkeys.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { createPasskeyStage } from './test-helpers/stage.ts';

test('an answer works at any replica, and only once', async () => {
  const stage = await createPasskeyStage();
  const browser = new UserAgent();
  const passkey = await enrolPasskey(new UserAgent(), stage.issuer, stage.user);
  const page = await browser.open(`${stage.issuer}/account`);
  const credential = passkey.answer(page);

  const { authorize } = server.replicas;
  const send = (turn) => {
    const { port } = new URL(authorize[turn % authorize.length]);
    const copy = new UserAgent({ route: () => `http://${stage.host}:${port}` });
    copy.cookies.copyFrom(browser.cookies);
    return sendPasskey(copy, page, credential);
  };
  const answers = await Promise.all([0, 1, 2, 3].map(send));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 400, 400, 400]);
  const failures = await stage.eventsOf('factor.failed', { userId: stage.user.id });
  expect(failures[0]).toMatchObject({ kind: 'passkey', reason: 'used_challenge' });

  const refused = answers.find(({ status }) => status === 400);
  expect(promptOn(refused).options.challenge).not.toBe(promptOn(page).options.challenge);
  const again = await sendPasskey(browser, refused, passkey.answer(refused));
  expect(again.text).toContain('Your account');
});
