import { randomSecret } from '@grantlog/keys';
import { parseCookie, stringifySetCookie, type Cookies } from 'cookie';

const BINDING_SECONDS = 86_400;

/** One tenant's cookies in one browser. */
export class TenantCookies {
  /** The Set-Cookie lines for the answer, whatever that turns out to be. */
  readonly pending: string[] = [];
  readonly #received: Cookies;
  readonly #path: string;
  readonly #secure: boolean;
  readonly #prefix: string;

  constructor(header: string | undefined, issuerUrl: URL) {
    this.#received = parseCookie(header ?? '', { decode: (value) => value });
    this.#path = issuerUrl.pathname;
    this.#secure = issuerUrl.protocol === 'https:';
    // __Host- keeps sibling hosts from planting one. It needs Path=/, and so a tenant's own domain.
    const guard = this.#path === '/' ? '__Host-' : '__Secure-';
    this.#prefix = `${this.#secure ? guard : ''}grantlog_`;
  }

  /** A cookie as the browser will hold it once it has the answer. */
  get(name: string): string | undefined {
    return this.#received[this.#prefix + name];
  }

  set(name: string, value: string, seconds: number): void {
    this.#received[this.#prefix + name] = value;
    this.#set(this.#prefix + name, value, seconds);
  }

  clear(name: string): void {
    if (this.get(name)) this.set(name, '', 0);
  }

  get session(): string | undefined {
    return this.get('session');
  }

  setSession(value: string, seconds: number): void {
    this.set('session', value, seconds);
  }

  /** The secrets by which this browser shows that a form was served to it. */
  get bindings(): string[] {
    return this.#bindingEntries().map(([, value]) => value);
  }

  /** The secret for a new form. Tabs that open at once each make one, under different names. */
  bind(): string {
    const fresh = randomSecret('nonce');
    const [name, value] = this.#bindingEntries()[0] ?? [
      `${this.#prefix}browser_${fresh.slice(0, 4)}`,
      fresh,
    ];
    this.#set(name, value, BINDING_SECONDS);
    return value;
  }

  #bindingEntries(): [string, string][] {
    const pattern = new RegExp(`^${this.#prefix}browser_[\\w-]{4}=[\\w-]{43}$`);
    return Object.entries(this.#received).flatMap(([name, value = '']) =>
      pattern.test(`${name}=${value}`) ? [[name, value]] : [],
    );
  }

  #set(name: string, value: string, maxAge: number): void {
    const scope = { path: this.#path, secure: this.#secure };
    this.pending.push(
      stringifySetCookie({ name, value, maxAge, httpOnly: true, sameSite: 'lax', ...scope }),
    );
  }
}
