import { problemPage, relayPage } from '../views/notices.ts';
import { pageUrl, type Answer, type Visit } from './visit.ts';

/** Sends a request that came to another of the tenant's URLs on to its issuer. */
export function leadToIssuer(visit: Visit, path: string): Answer {
  const { issuer, method, parameters, words } = visit;
  const base = issuer.currentUrl;
  const entries = parameters.entries();
  if (entries.length === 0) return { location: base + path };
  if (method !== 'POST') return { location: `${base}${path}?${new URLSearchParams(entries)}` };
  const location = pageUrl({ base }, path, entries);
  return location === undefined ? relayPage(words, base + path, entries) : { location };
}

/** For a form that was open during a move. It is bound to a cookie that the new host never gets. */
export function movedPage({ issuer, words }: Visit): Answer {
  return problemPage(words, 'moved', { restart: `${issuer.currentUrl}/account` });
}
