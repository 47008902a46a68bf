const MAX_NAMES = 50;
const MAX_NAME_LENGTH = 80;

const counted = (count: number): string => count.toLocaleString('en-US');

const HEADINGS = {
  unknownField: 'Left out, as unknown columns (see --column)',
  ignoredField: 'Left out, by --ignore',
  secondFactor: 'Left out, as second factors',
  federation: 'Left out, as links to other identity providers',
  unknownRole: 'Left out, as roles that the tenant does not have',
  clientRole: 'Left out, as roles of a Keycloak client',
  requiredAction: 'Left out, as required actions',
  editableAccess: 'Left out, since users could have given themselves these groups or roles',
  unusableClaim: 'Left out, as names that a claim cannot take here',
  notPerson: 'Accounts left out',
  otherRealm: 'Users left out, as those of another realm',
  title: 'Lines skipped above a header',
  nullMark: 'NULL was read as empty in',
  sameGroup: 'Groups that became one with another, whose name differs only in case or spacing',
  paddedId: 'Ids that lost the spaces around them',
  paddedPassword: 'Passwords that lost the spaces around them (quote one to keep them)',
  claim: 'Kept as claims, which apps can read',
  notEnabled: 'Users who are disabled, since the file does not say that they are enabled',
  noId: 'Rows with no id, for which a sub is generated',
  noPassword: 'Rows with no password',
  bareUserId: 'Users whose user_id is kept as it is (--format auth0 puts auth0| before it)',
  hashesAlone: "Users from Auth0's hashes alone, which may not say who is blocked",
  realmSettings: 'Users whose realm may give them more roles, by groups or composite roles',
};

/** Counts something that was left out or changed, for the summary. */
export type Note = (kind: keyof typeof HEADINGS, name?: string) => void;

export interface Notes {
  note: Note;
  lines(): string[];
}

export function createNotes(): Notes {
  const counts = new Map<string, Map<string, number>>();
  return {
    note(kind, given = '') {
      const names = counts.get(kind) ?? new Map<string, number>();
      const short = given.slice(0, MAX_NAME_LENGTH);
      const name = names.has(short) || names.size < MAX_NAMES ? short : 'others';
      counts.set(kind, names.set(name, (names.get(name) ?? 0) + 1));
    },
    lines: () =>
      Object.entries(HEADINGS).flatMap(([kind, heading]) => {
        const parts = [...(counts.get(kind) ?? [])].map(([name, count]) =>
          name ? `${name} (${counted(count)})` : counted(count),
        );
        return parts.length > 0 ? `${heading}: ${parts.join(', ')}` : [];
      }),
  };
}
