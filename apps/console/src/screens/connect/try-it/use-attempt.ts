import { useEffect, useRef, useState } from 'react';
import { useTenant } from '../../../session/viewer.ts';
import { textAt, userInfo, type Json } from './endpoints.ts';
import type { Flow } from './flows.ts';

export interface Tokens {
  response: Json;
  /** Undefined with no ID token. */
  userInfo: Json | Error | undefined;
}

export type Progress =
  | { state: 'idle' }
  | { state: 'waiting'; text: string; url?: string | undefined }
  | { state: 'failed'; error: Error }
  | { state: 'done'; tokens: Tokens };

const errorOf = (thrown: unknown): Error =>
  thrown instanceof Error ? thrown : new Error(String(thrown));

/** Runs one flow at a time. Its tokens are in this state alone, and go with the page. */
export function useAttempt(
  clientId: string,
  secret: string,
): { progress: Progress; start: (flow: Flow) => Promise<void>; cancel: () => void } {
  const { slug, issuer } = useTenant();
  const [progress, setProgress] = useState<Progress>({ state: 'idle' });
  const running = useRef<AbortController>(null);
  useEffect(() => () => running.current?.abort(), []);

  function cancel(): void {
    running.current?.abort();
    setProgress({ state: 'idle' });
  }

  async function start(flow: Flow): Promise<void> {
    cancel();
    running.current = new AbortController();
    const { signal } = running.current;
    function report(next: Progress): void {
      if (!signal.aborted) setProgress(next);
    }
    const prompt = (text: string, url?: string): void => report({ state: 'waiting', text, url });
    const attempt = { slug, issuer, clientId, secret, signal, prompt };
    prompt('Asking the server…');
    try {
      const response = await flow.run(attempt);
      const info = response.id_token
        ? await userInfo(attempt, textAt(response, 'access_token')).catch(errorOf)
        : undefined;
      report({ state: 'done', tokens: { response, userInfo: info } });
    } catch (error) {
      report({ state: 'failed', error: errorOf(error) });
    }
  }

  return { progress, start, cancel };
}
