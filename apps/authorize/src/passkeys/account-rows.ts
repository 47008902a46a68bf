import type { PasskeyRecord } from '@grantlog/directory';
import { toSeconds } from '@grantlog/runtime';
import { accountUrl, type AccountPart } from '../account/account.ts';
import type { Visit } from '../browser/visit.ts';
import { removalLink } from '../factors/account-rows.ts';
import { named, type Markup } from '../views/markup.ts';
import { badge } from '../views/parts.ts';
import { dateOf, row, rowLink } from '../views/rows.ts';
import { passkeysOf } from './options.ts';
import { relyingPartyOf } from './relying-party.ts';

function obstacleTo(visit: Visit, { rpId }: PasskeyRecord): string | undefined {
  const { list, turnedOff } = visit.words.passkeys;
  if (rpId !== new URL(visit.issuer.url).hostname) return list.otherHost(rpId);
  return relyingPartyOf(visit) ? undefined : turnedOff;
}

function passkeyRow(visit: Visit, passkey: PasskeyRecord): Markup {
  const { words } = visit;
  const { list } = words.passkeys;
  const { id, name, createdAt, lastUsedAt, backedUp } = passkey;
  const day = (date: Date): string => dateOf(words, toSeconds(date.getTime()));
  const obstacle = obstacleTo(visit, passkey);
  const history = [list.addedOn(day(createdAt)), lastUsedAt && list.usedOn(day(lastUsedAt))];
  const renameUrl = `${accountUrl(visit, '/passkeys/rename')}&id=${id}`;
  return row({
    title: [
      named(name),
      obstacle ? badge(list.unusable, 'warning') : backedUp && badge(list.synced),
    ],
    text: obstacle ?? history.filter(Boolean).join(' · '),
    controls: [rowLink(renameUrl, list.rename, name), removalLink(visit, passkey, name)],
  });
}

/** The offer of a new passkey, and then a row for each one that the user has. */
export const passkeyRows: AccountPart = async (visit, { user }) => {
  const { title, offer, add } = visit.words.passkeys.list;
  const controls = rowLink(accountUrl(visit, '/passkeys/new'), add, title);
  return [
    relyingPartyOf(visit) && row({ title, text: offer, controls }),
    (await passkeysOf(visit, user)).map((passkey) => passkeyRow(visit, passkey)),
  ];
};
