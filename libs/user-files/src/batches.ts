import { jsonBytes, type Entry } from './entry.ts';

// The API takes a body of 1 MiB, and hashes only so many passwords in one request.
const MAX_PLAIN_PASSWORDS = 50;
const MAX_BATCH_BYTES = 1_000_000;

/** Groups entries into what one request can take. Problems travel along, to keep their order. */
export async function* batchesOf(
  entries: AsyncIterable<Entry> | Iterable<Entry>,
  maxRows: number,
): AsyncGenerator<Entry[]> {
  let batch: Entry[] = [];
  let [bytes, passwords] = [0, 0];
  for await (const entry of entries) {
    const user = 'user' in entry ? entry.user : {};
    const size = jsonBytes(user) + 1;
    const plain = user.password === undefined ? 0 : 1;
    const fits = bytes + size <= MAX_BATCH_BYTES && passwords + plain <= MAX_PLAIN_PASSWORDS;
    if (batch.length === maxRows || (!fits && batch.length > 0)) {
      yield batch;
      [batch, bytes, passwords] = [[], 0, 0];
    }
    batch.push(entry);
    bytes += size;
    passwords += plain;
  }
  if (batch.length > 0) yield batch;
}

interface Refusal {
  index: number;
  field: string;
  message: string;
}

/** A batch's own problems and those that the server found with its users, in the file's order. */
export function problemsOf(
  batch: Entry[],
  refusals: Refusal[],
): { place: string; problem: string }[] {
  const sent = batch.filter((entry) => 'user' in entry);
  const refused = new Map<Entry | undefined, string>(
    refusals.map(({ index, field, message }) => [
      sent[index],
      message.startsWith(field) ? message : `${field} ${message}`,
    ]),
  );
  return batch.flatMap((entry) => {
    const problem = 'problem' in entry ? entry.problem : refused.get(entry);
    return problem === undefined ? [] : { place: entry.place, problem };
  });
}
