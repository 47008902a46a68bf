import { useEffect, useState } from 'react';
import { refresh } from '../api/client.ts';

/** Gives a function that runs the screen's queries again, and resolves to what `value` then is. */
export function useReread<Value>(value: Value): () => Promise<Value> {
  const [waiting, setWaiting] = useState<{ resolve: (value: Value) => void }>();
  useEffect(() => waiting?.resolve(value), [waiting, value]);
  return async () => {
    await refresh();
    return new Promise((resolve) => setWaiting({ resolve }));
  };
}
