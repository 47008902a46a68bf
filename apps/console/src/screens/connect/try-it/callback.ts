import { BASE } from '../../../navigation/paths.ts';

// It reaches only pages of the console's origin, in this browser.
const CHANNEL = 'grantlog-try-it';

/** An ordinary redirect URI, which works only for a client that lists it. */
export const callbackUrl = (): string => `${location.origin}${BASE}/try-it`;

export const isCallback = (): boolean => location.origin + location.pathname === callbackUrl();

/** Runs in the popup, in place of the console. The tab that opened it has the PKCE verifier. */
export function handBack(): void {
  new BroadcastChannel(CHANNEL).postMessage(location.hash.slice(1) || location.search);
  history.replaceState(null, '', location.pathname);
  document.body.textContent = 'Close this window, and go back to the console.';
  close();
}

/** The authorization response that has this `state`. Any other is ignored. */
export function responseWith(state: string, signal: AbortSignal): Promise<URLSearchParams> {
  const channel = new BroadcastChannel(CHANNEL);
  return new Promise<URLSearchParams>((resolve, reject) => {
    signal.addEventListener('abort', () => reject(new Error('Cancelled')));
    channel.onmessage = ({ data }) => {
      const response = new URLSearchParams(String(data));
      if (response.get('state') === state) resolve(response);
    };
  }).finally(() => channel.close());
}
