import { CookieJar } from './cookie-jar.ts';
import { formsOf, linksOf, textOf, type Form } from './markup.ts';

const MAX_STEPS = 10;
const TIMEOUT_MS = 60_000;

export interface Login {
  username: string;
  password: string;
}

export interface UserAgentOptions {
  /** The origin that each request really goes to, such as that of one replica. */
  route?: (url: URL) => string;
  headers?: Record<string, string>;
}

/** Where the browser came to rest: on a page of the server, or on its way to a client. */
export interface Page {
  url: URL;
  status: number;
  headers: Headers;
  html: string;
  text: string;
  forms: Form[];
  links: Map<string, URL>;
  /** The client's address, which is never fetched. A form_post's fields are put in its query. */
  callback: URL | undefined;
}

/** A walk ended on a page that it could not get past, such as an error or a 503. */
export class StuckError extends Error {
  readonly page: Page;

  constructor(page: Page) {
    super(`Stuck at ${page.url.pathname} with ${page.status}: ${page.text.slice(0, 300)}`);
    this.page = page;
  }
}

const isOwnPage = (url: URL, from: URL): boolean =>
  url.origin === from.origin &&
  (url.pathname.includes('/t/') || url.hostname.endsWith('.localhost'));

function postedCallback([form]: Form[], from: URL): URL | undefined {
  if (!form || isOwnPage(form.action, from)) return undefined;
  const callback = new URL(form.action);
  for (const [name, value] of Object.entries(form.fields)) callback.searchParams.set(name, value);
  return callback;
}

/** A browser without JavaScript, over fetch. It reads the English pages. */
export class UserAgent {
  readonly cookies = new CookieJar();
  readonly #options: UserAgentOptions;

  constructor(options: UserAgentOptions = {}) {
    this.#options = options;
  }

  /** One request with the jar's cookies. No redirect is followed. */
  async request(address: string | URL, init: RequestInit = {}): Promise<Response> {
    const url = new URL(address);
    const headers = new Headers(this.#options.headers);
    const cookie = this.cookies.headerFor(url);
    if (cookie) headers.set('cookie', cookie);
    new Headers(init.headers).forEach((value, name) => headers.set(name, value));

    const target = new URL(url.pathname + url.search, this.#options.route?.(url) ?? url);
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const response = await fetch(target, { ...init, headers, redirect: 'manual', signal });
    this.cookies.store(response.headers);
    return response;
  }

  /** Goes to an address and follows the server's redirects to itself. */
  async open(address: string | URL, init: RequestInit = {}, steps = 0): Promise<Page> {
    const url = new URL(address);
    const response = await this.request(url, init);
    const { status, headers } = response;
    const html = await response.text();
    const location = headers.get('location');
    const next = location === null ? undefined : new URL(location, url);
    if (next && isOwnPage(next, url) && steps < MAX_STEPS) return this.open(next, {}, steps + 1);

    const forms = formsOf(html, url);
    const links = linksOf(html, url);
    const callback = next ?? postedCallback(forms, url);
    return { url, status, headers, html, text: textOf(html), forms, links, callback };
  }

  post(address: string | URL, fields: Record<string, string> | URLSearchParams): Promise<Page> {
    return this.open(address, { method: 'POST', body: new URLSearchParams(fields) });
  }

  /** Presses the first button with this label, after typing `fields` into its form. */
  async press(page: Page, label: string, fields: Record<string, string> = {}): Promise<Page> {
    const form = page.forms.find(({ buttons }) => buttons.has(label));
    if (!form) throw new StuckError(page);
    return this.post(form.action, { ...form.fields, ...form.buttons.get(label), ...fields });
  }

  /** Signs in if this is the sign-in page, and otherwise stays on it. */
  async signIn(page: Page, { username, password }: Login): Promise<Page> {
    const asks = page.forms.some(({ fields }) => 'username' in fields && 'password' in fields);
    return asks ? this.press(page, 'Sign in', { username, password }) : page;
  }

  /** Walks an authorization request through whatever pages it shows, to the client's callback. */
  async authorize(address: string | URL, login: Login, answer = 'Allow'): Promise<URL> {
    let page = await this.signIn(await this.open(address), login);
    if (!page.callback) page = await this.press(page, answer);
    if (!page.callback) throw new StuckError(page);
    return page.callback;
  }

  /** Answers a device, starting from its verification_uri_complete. */
  async answerDevice(address: string | URL, login: Login, answer = 'Allow'): Promise<Page> {
    const entered = await this.press(await this.open(address), 'Continue');
    const page = await this.press(await this.signIn(entered, login), answer);
    if (page.status !== 200) throw new StuckError(page);
    return page;
  }
}
