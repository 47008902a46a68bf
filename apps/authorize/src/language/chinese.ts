import { account } from './chinese/account.ts';
import { consent } from './chinese/consent.ts';
import { deletion } from './chinese/deletion.ts';
import { device } from './chinese/device.ts';
import { factors } from './chinese/factors.ts';
import { general } from './chinese/general.ts';
import { logout } from './chinese/logout.ts';
import { mail } from './chinese/mail.ts';
import { noAccess } from './chinese/no-access.ts';
import { passkeys } from './chinese/passkeys.ts';
import { password } from './chinese/password.ts';
import { permissions } from './chinese/permissions.ts';
import { problems } from './chinese/problems.ts';
import { signIn } from './chinese/sign-in.ts';
import type { Words } from './english.ts';

export const chinese: Words = {
  ...general,
  ...permissions,
  account,
  consent,
  deletion,
  device,
  factors,
  logout,
  mail,
  noAccess,
  passkeys,
  password,
  problems,
  signIn,
};
