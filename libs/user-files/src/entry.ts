/** A user as `importUserBatch` takes them and `exportUsers` gives them. */
export type UserRow = Partial<{
  id: string;
  email: string;
  emailVerified: boolean;
  username: string;
  name: string;
  disabled: boolean;
  groups: string[];
  roles: string[];
  claims: Record<string, unknown>;
  password: string;
  passwordHash: string;
}>;

/** A user or a problem, with its place in a file. */
export type Entry = { place: string } & (
  | { user: UserRow; /** From another server, whose roles may not exist here. */ foreign: boolean }
  | { problem: string; /** The rest of the file was not read. */ endsFile?: true }
);

const encoder = new TextEncoder();

export const jsonBytes = (value: object): number => encoder.encode(JSON.stringify(value)).length;
