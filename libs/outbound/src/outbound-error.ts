export type Failure = 'refused' | 'unreachable' | 'timeout' | 'too_large';

/** The message may be shown to the tenant: it never shows the IP address of a host name. */
export class OutboundError extends Error {
  override readonly name = 'OutboundError';
  readonly failure: Failure;

  constructor(failure: Failure, message: string) {
    super(message);
    this.failure = failure;
  }
}

/** The system's code for an error, such as ECONNRESET. */
export function codeOf(error: unknown): string {
  const coded = typeof error === 'object' && error !== null && 'code' in error;
  return coded ? String(error.code) : 'no cause given';
}
