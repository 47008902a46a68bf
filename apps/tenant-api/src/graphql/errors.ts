import { GraphQLError } from 'graphql';

const CODES = [
  'UNAUTHENTICATED',
  'FORBIDDEN',
  'NOT_FOUND',
  'CONFLICT',
  'BAD_USER_INPUT',
  'RATE_LIMITED',
  'UNAVAILABLE',
  'INTERNAL_SERVER_ERROR',
] as const;
export type ErrorCode = (typeof CODES)[number];

export function isErrorCode(code: unknown): code is ErrorCode {
  return CODES.some((known) => known === code);
}

/** `field` names the argument or input field at fault. */
export function failure(code: ErrorCode, message: string, field?: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code, ...(field && { field }) } });
}

/** `problem` goes on from the field's name: badInput('first', 'must be 1000 at most'). */
export function badInput(field: string, problem: string): GraphQLError {
  return failure('BAD_USER_INPUT', `${field} ${problem}`, field);
}

/** A request refused whole. GraphQL over HTTP wants 400, or 200 under application/json. */
export function badRequest(message: string, field?: string): GraphQLError {
  const error = failure('BAD_USER_INPUT', message, field);
  error.extensions.http = { status: 400, spec: true };
  return error;
}

function retryLater(code: ErrorCode, status: number, message: string, wait: number): GraphQLError {
  const http = { status, headers: { 'retry-after': String(wait) } };
  return new GraphQLError(message, { extensions: { code, retryAfterSeconds: wait, http } });
}

export function rateLimited(message: string, retryAfterSeconds: number): GraphQLError {
  return retryLater('RATE_LIMITED', 429, message, retryAfterSeconds);
}

export function unavailable(message = 'A store is unavailable. Try again shortly'): GraphQLError {
  return retryLater('UNAVAILABLE', 503, message, 1);
}
