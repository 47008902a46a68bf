import { randomBytes } from 'node:crypto';
import { StuckError } from '../../harness/user-agent.ts';
import type { Result } from './http.ts';
import { REDIRECT_URI, type Client, type Held, type User } from './parties.ts';
import { hashOf, type Reading, type Recorder } from './recorder.ts';
import { Roamer } from './roamer.ts';

const SEE_OTHER = 303;

/** One user's browser, which signs in to clients. */
export class Browser extends Roamer {
  readonly #user: User;

  constructor(recorder: Recorder, user: User) {
    super(recorder);
    this.#user = user;
  }

  async #walk(address: string): Promise<Result> {
    try {
      const callback = await this.authorize(address, this.#user);
      return { status: SEE_OTHER, retryAfter: false, body: callback.search };
    } catch (error) {
      if (!(error instanceof StuckError)) return 'silent';
      const { status, headers, text } = error.page;
      return { status, retryAfter: headers.has('retry-after'), body: text };
    }
  }

  /** Walks through sign-in and consent, as one operation. */
  async obtainCode(client: Client): Promise<Reading<Held>> {
    const user = this.#user;
    const verifier = randomBytes(32).toString('base64url');
    const query = new URLSearchParams({
      response_type: 'code',
      client_id: client.id,
      redirect_uri: REDIRECT_URI,
      code_challenge: hashOf(verifier),
      code_challenge_method: 'S256',
    });
    const about = { tenant: client.tenant.id, client: client.id, user: user.id };
    const startMs = performance.now();
    const result = await this.#walk(`${client.tenant.issuer}/authorize?${query}`);
    const begun = { ...about, kind: 'authorize' as const, replica: this.replica, startMs };

    return this.recorder.note<Held>(begun, result, ({ status, body }) => {
      const answer = new URLSearchParams(status === SEE_OTHER ? body : '');
      const code = answer.get('code');
      if (code) {
        const given = { code: this.recorder.name(code) };
        return {
          outcome: 'yes',
          given,
          value: { value: code, client, grant: { user, code, verifier } },
        };
      }
      // RFC 6749 §4.1.2.1: a redirect cannot carry a 503.
      if (answer.get('error') === 'temporarily_unavailable') return { outcome: 'unavailable' };
      return { outcome: status < 500 ? 'no' : 'unfit', detail: `${status} ${body.slice(0, 200)}` };
    });
  }
}
