import { z } from 'zod';
import { callApi, type ApiOptions } from './tenant-api.ts';

const made = z.object({ createConsoleLink: z.object({ url: z.string() }) });

/** A one-time link that opens the console as the key. */
export async function createConsoleLink(options: ApiOptions): Promise<string> {
  const data = await callApi(options, 'mutation { createConsoleLink { url } }', {}, made);
  return data.createConsoleLink.url;
}
