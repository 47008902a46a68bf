import { account } from './english/account.ts';
import { consent } from './english/consent.ts';
import { deletion } from './english/deletion.ts';
import { device } from './english/device.ts';
import { factors } from './english/factors.ts';
import { general } from './english/general.ts';
import { logout } from './english/logout.ts';
import { mail } from './english/mail.ts';
import { noAccess } from './english/no-access.ts';
import { passkeys } from './english/passkeys.ts';
import { password } from './english/password.ts';
import { permissions } from './english/permissions.ts';
import { problems } from './english/problems.ts';
import { signIn } from './english/sign-in.ts';

export const english = {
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

export type Words = typeof english;
