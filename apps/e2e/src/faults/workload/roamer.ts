import { UserAgent } from '../../harness/user-agent.ts';
import { userAgentFor, type Recorder } from './recorder.ts';

/** A browser whose every request goes to a replica chosen afresh. */
export class Roamer extends UserAgent {
  protected readonly recorder: Recorder;
  readonly #last: { name: string; port: string };

  constructor(recorder: Recorder) {
    const last = { name: '', port: '' };
    // The host stays, since it names the tenant at a domain of its own.
    super({ route: ({ hostname }) => `http://${hostname}:${last.port}` });
    this.recorder = recorder;
    this.#last = last;
  }

  /** Where the latest request went. */
  get replica(): string {
    return this.#last.name;
  }

  override request(address: string | URL, init: RequestInit = {}): Promise<Response> {
    const isApi = new URL(address).pathname === '/graphql';
    const { name, url } = this.recorder.route(isApi ? 'tenant-api' : 'authorize');
    Object.assign(this.#last, { name, port: new URL(url).port });
    const headers = new Headers(init.headers);
    headers.set('user-agent', userAgentFor(name));
    return super.request(address, { ...init, headers });
  }

  copy(): Roamer {
    const copy = new Roamer(this.recorder);
    copy.cookies.copyFrom(this.cookies);
    return copy;
  }
}
