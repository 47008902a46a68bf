import type { Api, TokenPolicy } from '@grantlog/tenancy';

/** An API's settings come before the client's. Of several APIs, the strictest counts. */
export function formatAndLifetime(
  policy: TokenPolicy,
  apis: readonly Api[],
): { opaque: boolean; seconds: number } {
  const sources = apis.length > 0 ? apis : [policy];
  const lifetimes = sources.map((it) => it.accessTokenSeconds ?? policy.accessTokenSeconds);
  return {
    opaque: sources.some((it) => (it.accessTokenFormat ?? policy.accessTokenFormat) === 'opaque'),
    seconds: Math.min(policy.refreshAbsoluteSeconds, ...lifetimes),
  };
}
