export interface User {
  /** The stored id, by which rows, events and token state name the user. */
  id: string;
  /** The sub claim. It differs from `id` when `standsForSub(id)`, and must then reach no log. */
  sub: string;
  /** A user has an e-mail address, a username or both. */
  email?: string | undefined;
  emailVerified: boolean;
  username?: string | undefined;
  name?: string | undefined;
  /** Further claims for UserInfo, standard or custom. */
  claims: Readonly<Record<string, unknown>>;
  hasPassword: boolean;
  disabled: boolean;
  /** Tokens and sessions from a lower epoch are revoked. */
  epoch: number;
  /** Seconds since 1970. */
  updatedAt: number;
}
