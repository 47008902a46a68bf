/** Why an operation did not succeed. */
export interface Failure {
  /** One of the API's codes, or `NETWORK`. */
  code: string;
  message: string;
  /** The input field at fault, such as `redirectUris.0`. */
  field?: string | undefined;
}

interface Errors {
  graphQLErrors: readonly { message: string; extensions?: Record<string, unknown> }[];
}

export function failureOf({ graphQLErrors: [first] }: Errors): Failure {
  if (!first) {
    return {
      code: 'NETWORK',
      message: 'The server did not answer. Check your connection, and try again',
    };
  }
  const { code, field } = first.extensions ?? {};
  return {
    code: String(code),
    message: first.message,
    field: typeof field === 'string' ? field : undefined,
  };
}

/** The API's messages have no full stop, and may start with the name of a field. */
export function sentence(message: string): string {
  const capitalised = message.replace(/^[a-z](?=[a-z]*\s)/, (letter) => letter.toUpperCase());
  return /[.?!]$/.test(message) ? capitalised : `${capitalised}.`;
}
