import { freeUdpPort, LOOPBACK } from '@grantlog/local-stores';
import { expect, test } from '@jest/globals';
import { lookUpTxt } from './txt-records.ts';

test('a DNS server that is down is not taken to say that there is no record', async () => {
  const answer = await lookUpTxt('id.example.test', [`${LOOPBACK}:${await freeUdpPort()}`]);
  expect(answer).toEqual({ values: [], error: expect.stringMatching(/ECONNREFUSED|ETIMEOUT/) });
});
