import { createHash, createPrivateKey, generateKeyPairSync, randomBytes, sign } from 'node:crypto';
import type { KeyObject } from 'node:crypto';
import { z } from 'zod';
import { attribute } from './markup.ts';
import { recoveryCodesOn } from './totp.ts';
import { StuckError, type Login, type Page, type UserAgent } from './user-agent.ts';

export const FLAGS = { present: 1, verified: 4, backupEligible: 8, backedUp: 16 };
const HAS_CREDENTIAL = 64;

const prompt = z.object({
  call: z.enum(['get', 'create']),
  action: z.string(),
  options: z.looseObject({
    challenge: z.string(),
    user: z.looseObject({ id: z.string() }).optional(),
  }),
});

/** What a page's script would ask of the browser. */
export function promptOn(page: Page): z.infer<typeof prompt> {
  const json = attribute(page.html, 'data-passkey');
  if (json === undefined) throw new StuckError(page);
  return prompt.parse(JSON.parse(json));
}

type Cbor = number | string | Buffer | Map<number | string, Cbor>;

/** As much of RFC 8949 as an authenticator writes. */
export function cbor(value: Cbor): Buffer {
  const head = (major: number, size: number): Buffer => {
    if (size < 24) return Buffer.of((major << 5) | size);
    if (size < 256) return Buffer.of((major << 5) | 24, size);
    return Buffer.of((major << 5) | 25, size >> 8, size & 255);
  };
  if (typeof value === 'number') return value < 0 ? head(1, -1 - value) : head(0, value);
  if (value instanceof Map) {
    return Buffer.concat([head(5, value.size), ...[...value].flat().map(cbor)]);
  }
  const bytes = Buffer.from(value);
  return Buffer.concat([head(typeof value === 'string' ? 3 : 2, bytes.length), bytes]);
}

const sha256 = (data: string): Buffer => createHash('sha256').update(data).digest();
const encode = (data: string | Buffer): string => Buffer.from(data).toString('base64url');

const KEY_PAIRS = {
  ES256: () => generateKeyPairSync('ec', { namedCurve: 'P-256' }),
  EdDSA: () => generateKeyPairSync('ed25519'),
  RS256: () => generateKeyPairSync('rsa', { modulusLength: 2048 }),
};

function coseKeyOf(key: KeyObject): Buffer {
  const { kty, x, y, n, e } = key.export({ format: 'jwk' });
  const bytes = (text = ''): Buffer => Buffer.from(text, 'base64url');
  const labelled = (...values: Cbor[]): Buffer =>
    cbor(new Map(values.map((value, index) => [[1, 3][index] ?? 1 - index, value])));
  if (kty === 'RSA') return labelled(3, -257, bytes(n), bytes(e));
  return kty === 'EC' ? labelled(2, -7, 1, bytes(x), bytes(y)) : labelled(1, -8, 6, bytes(x));
}

/** Ways for one answer to differ from an honest one. */
export interface Changes {
  flags?: number;
  counter?: number;
  rpId?: string;
  clientData?: object;
  coseKey?: Buffer;
  attestation?: [format: string, statement: Cbor];
  /** Replaces members of the finished response. */
  response?: object;
}

interface Saved {
  id: string;
  userHandle: string | undefined;
  pem: string;
}

/** An authenticator with one passkey, and the browser's part of WebAuthn, for a `UserAgent`. */
export class SoftwarePasskey {
  id = encode(randomBytes(16));
  userHandle: string | undefined;
  flags = FLAGS.present | FLAGS.verified;
  recoveryCodes: string[] = [];
  #key: KeyObject;

  constructor(algorithm: keyof typeof KEY_PAIRS = 'ES256') {
    this.#key = KEY_PAIRS[algorithm]().privateKey;
  }

  static restore({ id, userHandle, pem }: Saved): SoftwarePasskey {
    const passkey = new SoftwarePasskey();
    passkey.#key = createPrivateKey(pem);
    return Object.assign(passkey, { id, userHandle });
  }

  save(): Saved {
    const pem = this.#key.export({ type: 'pkcs8', format: 'pem' }).toString();
    return { id: this.id, userHandle: this.userHandle, pem };
  }

  /** The form's `credential` field for a page. The counter stays at 0 unless it is given. */
  answer(page: Page, changes: Changes = {}): string {
    const { call, options } = promptOn(page);
    const { flags = this.flags, counter = 0, rpId = page.url.hostname } = changes;
    const clientData = JSON.stringify({
      type: `webauthn.${call}`,
      challenge: options.challenge,
      origin: page.url.origin,
      ...changes.clientData,
    });
    const data = Buffer.concat([sha256(rpId), Buffer.alloc(5)]);
    data.writeUInt8(call === 'create' ? flags | HAS_CREDENTIAL : flags, 32);
    data.writeUInt32BE(counter, 33);
    this.userHandle = options.user?.id ?? this.userHandle;
    const own = call === 'create' ? this.#attest(data, changes) : this.#assert(data, clientData);
    const response = { clientDataJSON: encode(clientData), ...own, ...changes.response };
    return JSON.stringify({ id: this.id, type: 'public-key', response });
  }

  #attest(data: Buffer, { coseKey = coseKeyOf(this.#key), attestation }: Changes): object {
    const id = Buffer.from(this.id, 'base64url');
    const length = Buffer.of(id.length >> 8, id.length & 255);
    const [format, statement] = attestation ?? ['none', new Map<string, Cbor>()];
    const object = new Map<string, Cbor>([
      ['fmt', format],
      ['attStmt', statement],
      ['authData', Buffer.concat([data, Buffer.alloc(16), length, id, coseKey])],
    ]);
    return { attestationObject: encode(cbor(object)), transports: ['internal'] };
  }

  #assert(data: Buffer, clientData: string): object {
    const digest = this.#key.asymmetricKeyType === 'ed25519' ? null : 'sha256';
    const signature = encode(sign(digest, Buffer.concat([data, sha256(clientData)]), this.#key));
    return { authenticatorData: encode(data), signature, userHandle: this.userHandle };
  }
}

/** Sends an answer as the page's script does. */
export function sendPasskey(
  browser: UserAgent,
  page: Page,
  credential: string,
  fields: Record<string, string> = {},
): Promise<Page> {
  const action = new URL(promptOn(page).action, page.url);
  return browser.post(action, { ...page.forms[0]?.fields, credential, ...fields });
}

/** Creates the passkey on a page that asks for one, and goes past any recovery codes. */
export async function createPasskey(
  browser: UserAgent,
  setup: Page,
  passkey = new SoftwarePasskey(),
): Promise<{ passkey: SoftwarePasskey; page: Page }> {
  const page = await sendPasskey(browser, setup, passkey.answer(setup));
  if (page.status >= 400) throw new StuckError(page);
  passkey.recoveryCodes = recoveryCodesOn(page);
  const isListed = passkey.recoveryCodes.length > 0;
  return { passkey, page: isListed ? await browser.press(page, 'Continue') : page };
}

/** Gives a user a passkey, by /account. The browser stays signed in. */
export async function enrolPasskey(
  browser: UserAgent,
  issuer: string,
  login: Login,
  passkey?: SoftwarePasskey,
): Promise<SoftwarePasskey> {
  const first = await browser.open(`${issuer}/account/passkeys/new`);
  return (await createPasskey(browser, await browser.signIn(first, login), passkey)).passkey;
}
