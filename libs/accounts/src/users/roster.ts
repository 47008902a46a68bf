import { InputError } from '@grantlog/input';
import { loginKey, type Profile } from './profile.ts';

const LOGIN_FIELDS = ['email', 'username'] as const;

type LoginField = (typeof LOGIN_FIELDS)[number];

/** A user's e-mail address and username as sign-in compares them. */
export type Logins = Record<LoginField, string | undefined>;

/** What tells one user from another. The id is a stored id. */
export interface Identity extends Logins {
  id: string | undefined;
}

/** What a tenant already has under the ids and logins that some new users ask for. */
export interface Roster {
  ids: ReadonlyMap<string, 'user' | 'erased' | 'client'>;
  /** Sign-in takes either login, so no one's username may be another's e-mail address. */
  logins: ReadonlyMap<string, Logins & { id: string }>;
}

export function loginsOf({ email, username }: Pick<Profile, LoginField>): Logins {
  return { email: email && loginKey(email), username: username && loginKey(username) };
}

function holderOf({ logins }: Roster, key: string | undefined): Identity | undefined {
  return key === undefined ? undefined : logins.get(key);
}

/** The id of the user who is this very person, if there is one. */
export function sameUser(roster: Roster, identity: Identity): string | undefined {
  if (identity.id !== undefined) {
    return roster.ids.get(identity.id) === 'user' ? identity.id : undefined;
  }
  // With no id, a login is all there is to go by, so a second one that differs is another person.
  const agrees = (holder: Identity | undefined): boolean => {
    const shared = LOGIN_FIELDS.filter((field) => identity[field] && holder?.[field]);
    return shared.length > 0 && shared.every((field) => identity[field] === holder?.[field]);
  };
  return LOGIN_FIELDS.map((field) => holderOf(roster, identity[field])).find(agrees)?.id;
}

/** Why the identity cannot be that of the user `ownId`, or with none that of a new user. */
export function conflictOf(
  roster: Roster,
  identity: Identity,
  ownId?: string,
): InputError | undefined {
  const use =
    identity.id === undefined || identity.id === ownId ? undefined : roster.ids.get(identity.id);
  // OpenID Connect Core §2: a sub is never reassigned.
  if (use === 'erased')
    return new InputError('id', 'belonged to a user who was erased', 'CONFLICT');
  const field = use
    ? 'id'
    : LOGIN_FIELDS.find((each) => (holderOf(roster, identity[each])?.id ?? ownId) !== ownId);
  return field && new InputError(field, 'is already in use', 'CONFLICT');
}

/** The ids and logins of a batch's rows so far. */
export class Batch {
  readonly #ids = new Set<string | undefined>();
  readonly #logins = new Set<string | undefined>();

  repeatIn(identity: Identity): InputError | undefined {
    const field =
      identity.id !== undefined && this.#ids.has(identity.id)
        ? 'id'
        : LOGIN_FIELDS.find((each) => identity[each] && this.#logins.has(identity[each]));
    return field && new InputError(field, 'is already in use by an earlier row', 'CONFLICT');
  }

  add({ id, email, username }: Identity): void {
    this.#ids.add(id);
    this.#logins.add(email).add(username);
  }
}
