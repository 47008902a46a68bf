import type { Parameters } from '@grantlog/grants';
import type { Issuer } from '@grantlog/issuer';
import type { Words } from '../language/english.ts';
import type { View } from '../views/layout.ts';
import type { TenantCookies } from './cookies.ts';

/** One request of a browser to one tenant. */
export interface Visit {
  readonly issuer: Issuer;
  readonly method: string;
  /** The body of a POST, and otherwise the query. */
  parameters: Parameters;
  readonly cookies: TenantCookies;
  /** The issuer's path, which every link and form starts with. It is empty at a tenant's domain. */
  readonly base: string;
  /** Changes when an encrypted flow or a pushed request turns out to name a language. */
  words: Words;
}

export type Answer = View | { location: string };

/** Ends a request early, with an answer that is ready to send. */
export class EarlyAnswer extends Error {
  override readonly name = 'EarlyAnswer';
  readonly answer: Answer;

  constructor(answer: Answer) {
    super('The request ended early');
    this.answer = answer;
  }
}

// Proxies commonly leave 4 KB for all the headers of a response.
const MAX_URL = 3000;

/** The URL of one of the tenant's pages, unless it is too long to follow. */
export function pageUrl(
  { base }: Pick<Visit, 'base'>,
  path: string,
  entries: [string, string][],
): string | undefined {
  const url = `${base}${path}?${new URLSearchParams(entries)}`;
  return url.length <= MAX_URL ? url : undefined;
}
