export type Json = Readonly<Record<string, unknown>>;

export function isJson(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isText(value: unknown): value is string {
  return typeof value === 'string' && value !== '';
}

/** A NumericDate (RFC 7519 §2). JSON can spell a number, such as 1e400, that is read as infinite. */
export function isTime(value: unknown): value is number {
  return Number.isFinite(value);
}

export function isAbsentOr<T>(
  fits: (value: unknown) => value is T,
  value: unknown,
): value is T | undefined {
  return value === undefined || fits(value);
}
