import { decodeJwt } from 'jose';
import { Parameters } from '../parameters.ts';

const MAX_LENGTH = 16_384;

function membersOf(jwt: string): Record<string, unknown> {
  try {
    return jwt.length > MAX_LENGTH ? {} : decodeJwt(jwt);
  } catch {
    return {};
  }
}

/**
 * A request object is refused, but its client waits for that answer where the object says (OpenID
 * Connect Core §6.3.3). Nothing is verified, so its members are trusted no more than the query.
 */
export function withRequestObject(parameters: Parameters): Parameters {
  const [jwt] = parameters.all('request');
  if (jwt === undefined) return parameters;
  const members = membersOf(jwt);
  const inside = (name: string): readonly string[] => {
    const value = members[name];
    const usable = typeof value === 'string' && /^[^\p{Cc}\p{Cs}]+$/u.test(value);
    return usable ? [value] : parameters.all(name);
  };
  const outside = (name: string): readonly string[] =>
    parameters.all(name).length > 0 ? parameters.all(name) : inside(name);
  const values = {
    redirect_uri: outside('redirect_uri'),
    response_type: outside('response_type'),
    response_mode: inside('response_mode'),
    state: inside('state'),
  };
  return new Parameters(
    Object.entries(values).flatMap(([name, all]) => all.map((value) => [name, value] as const)),
  );
}
