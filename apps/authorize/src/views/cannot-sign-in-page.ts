import type { Visit } from '../browser/visit.ts';
import type { Words } from '../language/english.ts';
import type { View } from './layout.ts';
import { buttonLink, noticePage } from './notices.ts';

export type Obstacle = keyof Words['noAccess']['obstacles'];

/** For a user who has been identified, and has no way to take the next step. */
export function cannotSignInPage(
  { words: { noAccess } }: Visit,
  obstacle: Obstacle,
  signInUrl: string | undefined,
): View {
  const notice = { title: noAccess.cannotSignIn, text: noAccess.obstacles[obstacle] };
  const other = signInUrl && buttonLink(signInUrl, noAccess.otherAccount);
  return { ...noticePage(notice, other), status: 403 };
}
