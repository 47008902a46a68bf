import { z } from 'zod';
import { accessTokens, keyRotation, signingKeys } from './access-tokens.ts';
import { namedAdmins } from './admins.ts';
import { auditTrail, webhooks } from './audit.ts';
import { brandingLinks } from './branding.ts';
import { apiEpochs, keptRefreshTokens } from './changing-grants.ts';
import { clientAssertions, clientRevocations, clientSecrets } from './clients.ts';
import { registration, suspension } from './clients.ts';
import { configurationFile, directory } from './directory.ts';
import { ownDomain } from './domains.ts';
import { boundTokens, nonces } from './dpop.ts';
import { secondFactors } from './factors.ts';
import { passkeys } from './passkeys.ts';
import { codes, devices, refreshRetry, refreshTokens } from './grants.ts';
import { groupsAndRoles } from './groups.ts';
import { importedUsers } from './imported-users.ts';
import { invitations } from './invitations.ts';
import { mailServer } from './mail.ts';
import { doubleClick, freshSignIn, openPages, pushedRequests } from './pages.ts';
import { permissions } from './permissions.ts';
import { narrowedRegistration } from './registrations.ts';
import { exchangeRevocation, signingSecretRotation } from './revocations.ts';
import { rollups } from './rollups.ts';
import { backChannelLogout, consents, sessions } from './sessions.ts';
import type { Side } from './side.ts';
import { signedIn } from './signed-in.ts';
import type { Story } from './story.ts';
import { newTenant, tenantAt } from './tenant.ts';
import { passwordForms, passwords, userRevocations } from './users.ts';

/** A feature that stores something adds its story here, and the next release records it. */
export const STORIES: Story[] = [
  ...[codes, refreshTokens, refreshRetry, devices, boundTokens, nonces],
  ...[openPages, freshSignIn, doubleClick, pushedRequests, sessions, backChannelLogout, consents],
  permissions,
  ...[accessTokens, signingKeys, keyRotation, passwords, passwordForms, userRevocations],
  ...[clientSecrets, clientAssertions, registration, clientRevocations, suspension],
  ...[keptRefreshTokens, apiEpochs],
  ...[exchangeRevocation, signingSecretRotation],
  ...[auditTrail, webhooks, directory, configurationFile, groupsAndRoles],
  brandingLinks,
  narrowedRegistration,
  importedUsers,
  invitations,
  mailServer,
  namedAdmins,
  secondFactors,
  signedIn,
  ownDomain,
  rollups,
  passkeys,
];

const begun = z.object({
  keys: z.object({ id: z.string(), issuer: z.string(), apiKey: z.string() }),
  kept: z.unknown(),
});

/** By the name of the story. */
export const begunStories = z.record(z.string(), begun);
export type BegunStories = z.infer<typeof begunStories>;

export function storyNamed(name: string): Story {
  const found = STORIES.find((story) => story.name === name);
  if (!found) throw new Error(`A release has recorded the story "${name}", which is gone`);
  return found;
}

export async function beginStories(stories: Story[], side: Side): Promise<BegunStories> {
  const all: BegunStories = {};
  for (const story of stories) {
    const keys = await newTenant(side);
    const kept = await story.begin(tenantAt(side, keys)).catch((cause: Error) => {
      throw new Error(`Could not begin "${story.name}": ${cause.message}`, { cause });
    });
    all[story.name] = { keys, kept };
  }
  return begunStories.parse(JSON.parse(JSON.stringify(all)));
}

export function finishStory(name: string, all: BegunStories, side: Side): Promise<void> {
  const { keys, kept } = begun.parse(all[name]);
  return storyNamed(name).finish(tenantAt(side, keys), kept);
}
