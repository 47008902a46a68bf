import { DPOP_ALGORITHMS } from './dpop-proof.ts';

const STATUSES = {
  unauthorized: 401,
  invalid_request: 400,
  invalid_token: 401,
  invalid_dpop_proof: 401,
  insufficient_user_authentication: 401,
  insufficient_scope: 403,
  temporarily_unavailable: 503,
};

export type Scheme = 'Bearer' | 'DPoP';

type ChallengeParameters = Record<string, string | undefined>;

/** Why a request is refused, before it is known which challenges the API makes. */
export class Denial extends Error {
  readonly code: keyof typeof STATUSES;
  /** What the challenge says besides the error. */
  readonly parameters: ChallengeParameters | undefined;

  constructor(
    code: Denial['code'],
    description: string,
    options?: ErrorOptions & { parameters?: ChallengeParameters },
  ) {
    super(description, options);
    this.code = code;
    this.parameters = options?.parameters;
  }
}

export function unavailable(cause: unknown): Denial {
  return new Denial('temporarily_unavailable', 'The token cannot be checked now', { cause });
}

export interface Challenges {
  /** The schemes that the API takes. */
  offered: readonly Scheme[];
  /** The scheme that the request used, if any. */
  used: Scheme | undefined;
  scopes: readonly string[];
  metadataUrl: string | undefined;
}

/** The response to send for a refused request. */
export interface Refused {
  ok: false;
  status: number;
  headers: Record<string, string>;
  body: { error: string; error_description: string };
  /** For your log: why the issuer could not be asked. */
  cause?: unknown;
}

function challenge(scheme: Scheme, parameters: ChallengeParameters): string {
  const list = Object.entries(parameters)
    .filter((entry): entry is [string, string] => Boolean(entry[1]))
    .map(([name, value]) => `${name}="${value.replace(/[^\x20\x21\x23-\x5b\x5d-\x7e]/g, '')}"`);
  return list.length > 0 ? `${scheme} ${list.join(', ')}` : `${scheme} realm="api"`;
}

/** RFC 6750 §3, RFC 9449 §7.1, RFC 9470 §3 and RFC 9728 §5.1. */
function authenticate(denial: Denial, { offered, used, scopes, metadataUrl }: Challenges): string {
  const errorScheme = used && offered.includes(used) ? used : offered[0];
  // A request with no credentials is told of no error (RFC 6750 §3.1).
  const explained = (scheme: Scheme): boolean =>
    scheme === errorScheme && denial.code !== 'unauthorized';
  return offered
    .toSorted((one, other) => Number(other === errorScheme) - Number(one === errorScheme))
    .map((scheme) =>
      challenge(scheme, {
        error: explained(scheme) ? denial.code : undefined,
        error_description: explained(scheme) ? denial.message : undefined,
        ...(explained(scheme) && denial.parameters),
        scope: scopes.join(' '),
        resource_metadata: metadataUrl,
        algs: scheme === 'DPoP' ? DPOP_ALGORITHMS.join(' ') : undefined,
      }),
    )
    .join(', ');
}

export function refuse(denial: Denial, challenges: Challenges): Refused {
  const status = STATUSES[denial.code];
  const body = { error: denial.code, error_description: denial.message };
  if (denial.code === 'temporarily_unavailable') {
    return { ok: false, status, headers: { 'retry-after': '1' }, body, cause: denial.cause };
  }
  const headers = { 'www-authenticate': authenticate(denial, challenges) };
  return { ok: false, status, headers, body };
}
