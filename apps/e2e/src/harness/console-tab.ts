import { z } from 'zod';
import type { GraphqlAnswer } from './requests.ts';
import { StuckError, UserAgent, type Login, type Page } from './user-agent.ts';

export const SIGN_IN = `mutation ($input: SignInToConsoleInput!) {
  signInToConsole(input: $input) { viewer { tenant { id } } }
}`;
const BEGIN = 'mutation ($slug: String!) { beginConsoleSignIn(input: { slug: $slug }) { url } }';

const body = z.object({ data: z.unknown().optional(), errors: z.unknown().optional() });
const begun = z.object({ beginConsoleSignIn: z.object({ url: z.string() }) });
const signedIn = z.object({
  signInToConsole: z.object({
    viewer: z.object({ tenant: z.object({ id: z.string() }).nullable() }),
  }),
});

/** The ticket in a one-time link, or in the URL to which the issuer sent the browser. */
export function ticketIn(url: string | URL): string {
  return new URLSearchParams(new URL(url).hash.slice(1)).get('ticket') ?? '';
}

/** The requests of the console's page, without the page. Tabs may share a browser. */
export class ConsoleTab {
  readonly serverUrl: string;
  readonly browser: UserAgent;
  actsFor = 'none';

  constructor(serverUrl: string, browser = new UserAgent()) {
    this.serverUrl = serverUrl;
    this.browser = browser;
  }

  /** All that makes a request the console's, with the cookies of this moment. */
  headers(): Record<string, string> {
    return {
      'content-type': 'application/json',
      'grantlog-console': this.actsFor,
      'sec-fetch-site': 'same-origin',
      origin: this.serverUrl,
      cookie: this.browser.cookies.headerFor(`${this.serverUrl}/graphql`),
    };
  }

  async graphql(query: string, variables?: object): Promise<GraphqlAnswer> {
    const response = await this.browser.request(`${this.serverUrl}/graphql`, {
      method: 'POST',
      headers: this.headers(),
      body: JSON.stringify({ query, variables }),
    });
    const { status, headers } = response;
    return { status, headers, ...body.parse(await response.json()) };
  }

  async signIn(input: { key?: string; ticket?: string }): Promise<GraphqlAnswer> {
    const answer = await this.graphql(SIGN_IN, { input });
    const viewer = signedIn.safeParse(answer.data).data?.signInToConsole.viewer;
    if (viewer) this.actsFor = viewer.tenant?.id ?? 'operator';
    return answer;
  }

  /** Begins a named admin's sign-in, and goes to their issuer. */
  async visitIssuer(slug: string): Promise<Page> {
    const { data } = await this.graphql(BEGIN, { slug });
    return this.browser.open(begun.parse(data).beginConsoleSignIn.url);
  }

  async ticketOf(slug: string, login: Login): Promise<string> {
    const page = await this.browser.signIn(await this.visitIssuer(slug), login);
    if (!page.callback) throw new StuckError(page);
    return ticketIn(page.callback);
  }

  async signInAs(slug: string, login: Login): Promise<this> {
    const { errors } = await this.signIn({ ticket: await this.ticketOf(slug, login) });
    if (errors) throw new Error(`The ticket was refused: ${JSON.stringify(errors)}`);
    return this;
  }
}
