import { ACR_LEVELS, isAcr, type Acr } from '@grantlog/accounts';
import type { Grant } from '@grantlog/events';
import type { Client } from '@grantlog/tenancy';
import { z } from 'zod';
import type { Parameters } from '../parameters.ts';
import { Refusal } from '../refusal.ts';
import { claimsWithin, STANDARD_CLAIMS } from '../token/user-claims.ts';

const MAX_BYTES = 4096;

// OpenID Connect Core §5.5.1. Members that are not understood are ignored.
const wish = z
  .object({
    essential: z.boolean().optional(),
    value: z.unknown().optional(),
    values: z.array(z.unknown()).optional(),
  })
  .nullable();
type Wish = z.infer<typeof wish>;

// Some clients write null for a member that they have not set.
const wishes = z
  .record(z.string(), wish)
  .nullish()
  .transform((member) => member ?? {});
const claimsParameter = z.object({ userinfo: wishes, id_token: wishes });

export interface ClaimsRequest {
  /** Undefined when it names no claim that the client may have. */
  claims: Grant['claims'];
  /** The only users whom the client will take, if it says. */
  subjects: string[] | undefined;
  /** The known levels that it names for the ID token, if it names any value. */
  acr: { values: Acr[]; essential: boolean } | undefined;
}

const invalid = (problem: string): Refusal =>
  new Refusal('invalid_request', `The claims parameter ${problem}`);

function parseJson(text: string): unknown {
  if (Buffer.byteLength(text) > MAX_BYTES) throw invalid(`is longer than ${MAX_BYTES} bytes`);
  try {
    return JSON.parse(text);
  } catch {
    throw invalid('is not JSON');
  }
}

function shared(lists: string[][]): string[] | undefined {
  return lists[0]?.filter((value) => lists.every((list) => list.includes(value)));
}

/** The values that meet every one of the wishes, or undefined if any value does. */
function acceptedValues(name: string, ...all: (Wish | undefined)[]): string[] | undefined {
  const lists = all.flatMap((it) => [it?.value === undefined ? undefined : [it.value], it?.values]);
  const { data } = z.array(z.array(z.string())).safeParse(lists.filter((it) => it !== undefined));
  if (!data) throw invalid(`has a value for ${name} that is not a string`);
  return shared(data);
}

/** Core §5.5.1.1: an essential acr that cannot be had is a failed authentication. */
function acrOf(acr: Wish | undefined): ClaimsRequest['acr'] {
  const values = acceptedValues('acr', acr)?.filter(isAcr);
  const essential = acr?.essential === true;
  if (!essential || values?.length !== 0) return values && { values, essential };
  const description = `The essential acr is none of: ${ACR_LEVELS.join(', ')}`;
  throw new Refusal('unmet_authentication_requirements', description);
}

/** Core §5.5. Only standard names are kept, so no text of the caller's reaches a page or an event. */
export function readClaimsRequest(
  client: Client,
  parameters: Parameters,
  scope: readonly string[],
): ClaimsRequest {
  const text = parameters.get('claims');
  if (text === undefined) return { claims: undefined, subjects: undefined, acr: undefined };
  const { data } = claimsParameter.safeParse(parseJson(text));
  if (!data) throw invalid('does not have the form of OpenID Connect Core, section 5.5');

  const offered = scope.includes('openid') ? claimsWithin(client, STANDARD_CLAIMS) : [];
  const userinfo = offered.filter((name) => name in data.userinfo);
  const idToken = offered.filter((name) => name in data.id_token);
  return {
    claims: userinfo.length + idToken.length > 0 ? { userinfo, idToken } : undefined,
    subjects: acceptedValues('sub', data.id_token.sub, data.userinfo.sub),
    acr: acrOf(data.id_token.acr),
  };
}
