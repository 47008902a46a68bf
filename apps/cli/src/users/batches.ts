import { MAX_BATCH_ROWS } from '@grantlog/accounts';
import type { Entry } from './entries.ts';

// The API takes a body of 1 MiB, and hashes only so many passwords in one request.
const MAX_PLAIN_PASSWORDS = 50;
const MAX_BATCH_BYTES = 1_000_000;

/** Groups entries into what one request can take. Problems travel along, to keep their order. */
export async function* batchesOf(entries: AsyncIterable<Entry>): AsyncGenerator<Entry[]> {
  let batch: Entry[] = [];
  let [bytes, passwords] = [0, 0];
  for await (const entry of entries) {
    const user = 'user' in entry ? entry.user : {};
    const size = Buffer.byteLength(JSON.stringify(user)) + 1;
    const plain = user.password === undefined ? 0 : 1;
    const fits = bytes + size <= MAX_BATCH_BYTES && passwords + plain <= MAX_PLAIN_PASSWORDS;
    if (batch.length === MAX_BATCH_ROWS || (!fits && batch.length > 0)) {
      yield batch;
      [batch, bytes, passwords] = [[], 0, 0];
    }
    batch.push(entry);
    bytes += size;
    passwords += plain;
  }
  if (batch.length > 0) yield batch;
}
