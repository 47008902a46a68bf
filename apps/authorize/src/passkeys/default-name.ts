import { browserName } from '@grantlog/service';
import type { Words } from '../language/english.ts';

/** The commonest passkey providers, by AAGUID. Nothing proves one, so it only suggests a name. */
const PROVIDERS = new Map([
  ['fbfc3007-154e-4ecc-8c0b-6e020557d7bd', 'Apple Passwords'],
  ['ea9b8d66-4d01-1d21-3ce4-b6b48cb575d4', 'Google Password Manager'],
  ['08987058-cadc-4b81-b6e1-30de50dcbe96', 'Windows Hello'],
  ['9ddd1817-af5a-4672-a2b9-3e3dd95000a9', 'Windows Hello'],
  ['6028b017-b1d4-4c02-b4b3-afcdafc96bb2', 'Windows Hello'],
  ['bada5566-a7aa-401f-bd96-45619a55120d', '1Password'],
  ['d548826e-79b4-db40-a3d8-11116f7e8349', 'Bitwarden'],
]);

interface Origin {
  aaguid: string;
  transports: readonly string[];
  userAgent: string | undefined;
}

function placeOf({ names }: Words['passkeys'], { aaguid, transports, userAgent }: Origin): string {
  const provider = PROVIDERS.get(aaguid);
  if (provider) return provider;
  if (transports.includes('usb') || transports.includes('nfc')) return names.securityKey;
  return browserName(userAgent) ?? names.passkey;
}

/** Says where a passkey is kept, as far as that is known, and differs from the user's others. */
export function defaultName(words: Words, origin: Origin, taken: readonly string[]): string {
  const place = placeOf(words.passkeys, origin);
  let name = place;
  for (let number = 2; taken.includes(name); number++) name = `${place} ${number}`;
  return name;
}
