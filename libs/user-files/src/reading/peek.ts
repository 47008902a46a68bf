export interface Peeked<T> {
  head: T[];
  /** The error that cut the head short, if one did. */
  failure?: Error | undefined;
  /** Everything, the head included. */
  all: AsyncIterable<T>;
}

/** Reads ahead until there is `enough`. An error after the first item waits for its turn. */
export async function peek<T>(
  items: AsyncIterable<T>,
  enough: (head: T[]) => boolean,
): Promise<Peeked<T>> {
  const iterator = items[Symbol.asyncIterator]();
  const head: T[] = [];
  let failure: Error | undefined;
  try {
    do {
      const next = await iterator.next();
      if (next.done) break;
      head.push(next.value);
    } while (!enough(head));
  } catch (error) {
    if (head.length === 0 || !(error instanceof Error)) throw error;
    failure = error;
  }
  async function* all(): AsyncGenerator<T> {
    yield* head;
    if (failure) throw failure;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { head, failure, all: all() };
}

/** Enough for `peek`, once the chunks come to a length. */
export function atLeast(length: number): (head: { length: number }[]) => boolean {
  return (head) => head.reduce((sum, chunk) => sum + chunk.length, 0) >= length;
}
