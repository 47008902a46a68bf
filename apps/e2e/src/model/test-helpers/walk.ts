import { isDeepStrictEqual } from 'node:util';
import { postGraphql } from '../../harness/requests.ts';
import { Model } from './model.ts';

const RESOURCE_NAMES = ['calendar', 'payroll', 'files'];
export const RESOURCES = RESOURCE_NAMES.map((name) => `https://${name}.example`);
export const CLIENT_IDS = ['web', 'gateway'];
export const REDIRECT_URI = 'https://app.example/callback';

/** The server said one thing, and the model another. */
export class Disagreement extends Error {
  constructor(about, actual, expected) {
    super(
      `${about}: the server says ${JSON.stringify(actual)}, the model ${JSON.stringify(expected)}`,
    );
    Object.assign(this, { about, actual, expected });
  }
}

export function agree(about, actual, expected) {
  const plain = (value) => JSON.parse(JSON.stringify(value));
  if (isDeepStrictEqual(plain(actual), plain(expected))) return;
  throw new Disagreement(about, actual, expected);
}

export const sorted = (names) => [names ?? []].flat().toSorted();
export const scopeIn = (text) => sorted(text?.split(' '));

/** One tenant on a real server, beside its model, and what has been done to both. */
export class Walk {
  model = new Model();
  tenant;
  /** A client that may introspect every access token. */
  observer;
  /** By the user's id. A browser keeps its cookies when its user or its tenant is made again. */
  browsers = new Map();
  story = [];
  #names = 0;

  /** `has` says whether the server has a feature, so that a release can be walked too. */
  constructor(server, has) {
    Object.assign(this, { server, has });
  }

  nameFor(kind) {
    return `${kind} ${(this.#names += 1)}`;
  }

  tell(...parts) {
    this.story.push(
      parts.map((part) => (typeof part === 'string' ? part : JSON.stringify(part))).join(' '),
    );
  }

  /** Runs a mutation with the tenant's key, or with `key`, and gives the whole answer. */
  attempt(name, input, { fields = '__typename', key = this.tenant.apiKey } = {}) {
    const literal = (value) =>
      JSON.stringify(value)
        .replace(/"(\w+)":/g, '$1:')
        .replace(/"([A-Z][A-Z_\d]+)"/g, '$1');
    const call = input ? `${name}(input: ${literal(input)})` : name;
    this.tell(call);
    return postGraphql(this.server.url, key, `mutation { result: ${call} { ${fields} } }`);
  }

  async mutate(name, input, options) {
    const { data, errors } = await this.attempt(name, input, options);
    agree(name, { errors }, {});
    return data.result;
  }
}
