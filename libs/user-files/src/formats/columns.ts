// Each field that a column can fill, with its other spellings.
const SPELLINGS = {
  id: 'sub subject userid uid uuid',
  email: 'emailaddress mail primaryemail useremail',
  emailVerified: 'isemailverified emailconfirmed verifiedemail',
  username: 'login loginname userlogin preferredusername',
  name: 'fullname displayname',
  disabled: `isdisabled blocked isblocked suspended issuspended locked islocked lockedout banned
    isbanned inactive deactivated accountdisabled accountlocked`,
  enabled: 'isenabled active isactive accountenabled',
  status: 'accountstatus userstatus',
  password: 'passwd pwd',
  plainPassword: '',
  passwordHash: 'hashedpassword encryptedpassword passworddigest pwdhash hash',
  groups: 'group groupnames',
  roles: 'role rolenames',
  claims: '',
  // OpenID Connect Core §5.1
  'claims.given_name': 'givenname firstname forename',
  'claims.family_name': 'familyname lastname surname',
  'claims.middle_name': 'middlename',
  'claims.nickname': 'nickname',
  'claims.picture': 'picture photourl',
  'claims.locale': 'locale',
  'claims.zoneinfo': 'zoneinfo',
  'claims.phone_number': 'phonenumber phone',
  'claims.phone_number_verified': 'phonenumberverified phoneverified',
};

// To leave one of these out could let in a user who must stay out, or lock out one who may come in.
const UNCLEAR = [
  /^(?:verified|confirmed|salt|passwordsalt)$/,
  /^(?:is|account|user)?(?:deleted|disabled|deactivated|blocked|locked|suspended|banned)(?:at|on|until|date)?$/,
];

/** The choices of `--column` and `--ignore`, by `keyOf` a column's name. */
export type Columns = ReadonlyMap<string, string>;

/** A name without its case, spaces and punctuation. */
function keyOf(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

const TARGETS = new Map(
  Object.entries(SPELLINGS).flatMap(([target, others]) =>
    [keyOf(target), ...(others.match(/\w+/g) ?? [])].map((key) => [key, target] as const),
  ),
);

function knownTarget(name: string): string | undefined {
  const claim = /^claims?[.:]\s*(.+)/i.exec(name.trim())?.[1];
  return claim ? `claims.${claim}` : TARGETS.get(keyOf(name));
}

/** The field that a column fills, `ignored`, or nothing if the column is unknown. */
export function targetOf(name: string, columns: Columns): string | undefined {
  return (columns.size > 0 ? columns.get(keyOf(name)) : undefined) ?? knownTarget(name);
}

export const isUnclear = (name: string): boolean => UNCLEAR.some((it) => it.test(keyOf(name)));

export function parseColumns(mappings: string[], ignored: string[]): Columns {
  const columns = new Map(ignored.map((name) => [keyOf(name), 'ignored']));
  for (const mapping of mappings) {
    const [, name = '', field = ''] = /^(.+)=(.+)$/.exec(mapping) ?? [];
    const target = knownTarget(field);
    if (!target) {
      const fields = Object.keys(SPELLINGS).filter((each) => !each.startsWith('claims.'));
      throw new Error(
        `--column ${mapping} must be <column>=<field>. ` +
          `The fields are ${fields.join(', ')} and claims.<name>`,
      );
    }
    columns.set(keyOf(name), target);
  }
  return columns;
}
