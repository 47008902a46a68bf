import { named } from '../views/markup.ts';
import { row, rows } from '../views/rows.ts';
import type { AccountPart } from './account.ts';
import { emailRow } from './email.ts';
import { nameRow } from './name.ts';

const usernameRow: AccountPart = ({ words }, { user }) =>
  user.username && row({ title: words.account.username, text: named(user.username) });

const ROWS: AccountPart[] = [nameRow, emailRow, usernameRow];

export const profileSection: AccountPart = async (visit, account) =>
  rows(await Promise.all(ROWS.map(async (part) => part(visit, account))));
