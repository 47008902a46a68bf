import { checkByIntrospection } from './by-introspection.ts';
import { checkBySignature } from './by-signature.ts';
import { Denial, refuse, type Refused, type Scheme } from './denial.ts';
import { createIssuerClient } from './issuer-client.ts';
import { resourceMetadata, type ResourceMetadata } from './metadata.ts';
import { checkOptions, type ResourceServerOptions } from './options.ts';
import { checkPossession } from './possession.ts';
import { presentedToken, type ApiRequest, type Presented } from './presented-token.ts';
import {
  assertSignIn,
  checkRequirement,
  stricterOf,
  type SignInRequirement,
} from './sign-in-requirement.ts';
import { verifiedToken, type VerifiedToken } from './verified-token.ts';

export interface Accepted {
  ok: true;
  token: VerifiedToken;
  /** Headers to add to the response. */
  headers: Record<string, string>;
}

export interface ResourceServer {
  /** Checks the request's token, that it has every one of `scopes`, and that it meets `signIn`. */
  check(
    request: ApiRequest,
    scopes?: readonly string[],
    signIn?: SignInRequirement,
  ): Promise<Accepted | Refused>;
  /** Absent when the API's public URL is not known. */
  metadata: ResourceMetadata | undefined;
}

function offeredSchemes(requireDpop: boolean, hasPublicUrl: boolean): Scheme[] {
  if (requireDpop) return ['DPoP'];
  return hasPublicUrl ? ['Bearer', 'DPoP'] : ['Bearer'];
}

export function createResourceServer(options: ResourceServerOptions): ResourceServer {
  checkOptions(options);
  const { issuer, audience, introspection, allowQueryToken = false, requireDpop = false } = options;
  const { signIn: always = {} } = options;
  checkRequirement(always);
  const client = createIssuerClient(options);
  const claimsOf = introspection
    ? checkByIntrospection(issuer, introspection, client)
    : checkBySignature(options, client);
  const provePossession = checkPossession(options);
  const metadata = resourceMetadata(options);
  const offered = offeredSchemes(requireDpop, metadata !== undefined);

  return {
    metadata,
    async check(request, scopes = [], signIn = {}) {
      checkRequirement(signIn);
      let presented: Presented | undefined;
      try {
        presented = presentedToken(request, allowQueryToken);
        const token = verifiedToken(await claimsOf(presented.token), audience);
        await provePossession(request, presented, token);
        // Before the scopes, which this challenge names too (RFC 9470 §3).
        assertSignIn(token.claims, stricterOf(always, signIn));
        if (!scopes.every((scope) => token.scopes.includes(scope))) {
          throw new Denial('insufficient_scope', 'The access token lacks a scope that is needed');
        }
        // RFC 6750 §2.3.
        const headers: Accepted['headers'] = presented.inQuery
          ? { 'cache-control': 'private' }
          : {};
        return { ok: true, token, headers };
      } catch (error) {
        if (!(error instanceof Denial)) throw error;
        return refuse(error, {
          offered,
          used: presented?.scheme,
          scopes,
          metadataUrl: metadata?.url,
        });
      }
    },
  };
}
