import { setTimeout as sleep } from 'node:timers/promises';
import type { z } from 'zod';
import { ApiBusyError, callApi, type ApiOptions } from '../tenant-api.ts';

const MAX_WAIT_MS = 5 * 60_000;
const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 10_000;

export type Call = <T>(query: string, variables: object, shape: z.ZodType<T>) => Promise<T>;

/** For operations that are safe to repeat. It waits while the server is busy or a store is down. */
export function patientCall(
  options: ApiOptions,
  warn: (text: string) => void,
  signal?: AbortSignal,
): Call {
  return async (query, variables, shape) => {
    const deadline = Date.now() + MAX_WAIT_MS;
    for (let attempt = 0; ; attempt++) {
      try {
        return await callApi(options, query, variables, shape, signal);
      } catch (error) {
        if (!(error instanceof ApiBusyError)) throw error;
        const backOff = Math.min(FIRST_PAUSE_MS * 2 ** attempt, LONGEST_PAUSE_MS);
        const pause = Math.max(backOff, error.retryAfterMs);
        if (Date.now() + pause > deadline) throw error;
        if (attempt === 0) warn(`Waiting for the server: ${error.message}`);
        await sleep(pause, undefined, { signal });
      }
    }
  };
}
