import { randomBytes } from 'node:crypto';
import { createMemoryStore } from '@grantlog/token-state';
import { expect, test } from '@jest/globals';
import { countFailures, liftThrottle, throttledUntil } from './sign-in-throttle.ts';

test("lifting a user's throttle leaves that of an IP address, and those of other users", async () => {
  const state = createMemoryStore({ ready: true });
  const settings = { signInFailuresPerAccount: 1, signInFailuresPerAddress: 2 };
  const counting = { platform: { state, settings }, tenant: { id: 't', secret: randomBytes(32) } };
  const from = (ip) => ({ ...counting, caller: { ip } });
  try {
    await countFailures(from('192.0.2.1'), 'Sam', 1);
    await countFailures(from('192.0.2.1'), 'kim', 1);
    await liftThrottle(counting, { username: 'sam' });

    await expect(countFailures(from('192.0.2.2'), 'sam', 0)).resolves.toBeUndefined();
    await expect(countFailures(from('192.0.2.1'), 'sam', 0)).rejects.toThrow('Too many');
    expect(await throttledUntil(counting, { username: 'sam' })).toBeUndefined();
    expect(await throttledUntil(counting, { username: 'kim' })).toBeInstanceOf(Date);
  } finally {
    await state.close();
  }
});
