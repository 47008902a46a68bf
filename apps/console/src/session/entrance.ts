import { navigate } from 'wouter/use-browser-location';
import { actingFor, changeCount, client, send } from '../api/client.ts';
import { failureOf, type Failure } from '../api/failure.ts';
import { graphql } from '../api/graphql.ts';
import { toast } from '../display/toasts.tsx';
import { BASE } from '../navigation/paths.ts';
import { createStore } from '../store.ts';
import { ViewerFields, viewerOf, type SignedIn, type Viewer } from './viewer.ts';

const Installation = graphql(`
  query Installation {
    installation {
      publicUrl
      openSignUp
    }
  }
`);

const WhoAmI = graphql(
  `
    query WhoAmI {
      viewer {
        ...ViewerFields
      }
    }
  `,
  [ViewerFields],
);

export const SignIn = graphql(
  `
    mutation SignIn($input: SignInToConsoleInput!) {
      signInToConsole(input: $input) {
        viewer {
          ...ViewerFields
        }
      }
    }
  `,
  [ViewerFields],
);

const RETURN_TO = 'grantlog-return-to';

export type Entrance =
  | { state: 'opening' }
  | { state: 'failed'; failure: Failure }
  | { state: 'signed-out'; openSignUp: boolean; linkFailure: Failure | undefined }
  | { state: 'signed-in'; viewer: Viewer };

export const entrance = createStore<Entrance>({ state: 'opening' });

export function enter(signedIn: SignedIn): void {
  actingFor.set(signedIn.tenant?.id ?? 'operator');
  entrance.set({ state: 'signed-in', viewer: viewerOf(signedIn) });
}

/** A change may have renamed the tenant, moved its issuer, or given the admin another role. */
async function followViewer(): Promise<void> {
  if (entrance.get().state !== 'signed-in') return;
  const viewer = (await send(WhoAmI, {})).data?.viewer;
  if (viewer && (viewer.tenant?.id ?? 'operator') === actingFor.get()) enter(viewer);
}

changeCount.subscribe(() => void followViewer());

/** Sends the browser to an issuer. It comes back with a ticket, and then to the page it was on. */
export function leaveForIssuer(url: string): void {
  sessionStorage.setItem(RETURN_TO, location.pathname + location.search);
  location.assign(url);
}

function ticketInUrl(): string | null {
  return new URLSearchParams(location.hash.slice(1)).get('ticket');
}

async function redeem(ticket: string): Promise<Failure | undefined> {
  const { data, failure } = await send(SignIn, { input: { ticket } });
  if (!data) return failure;
  const returnTo = sessionStorage.getItem(RETURN_TO);
  sessionStorage.removeItem(RETURN_TO);
  if (returnTo?.startsWith(`${BASE}/`)) navigate(returnTo, { replace: true });
  const { viewer } = data.signInToConsole;
  enter(viewer);
  // Anyone can send a link to a tenant of their own.
  const { tenant } = viewer;
  toast(tenant ? `Signed in to ${tenant.name} (${tenant.slug})` : 'Signed in as the operator');
  return undefined;
}

// It leaves the URL at once, and is kept here in case the server cannot be reached.
const ticket = ticketInUrl();
if (ticket !== null) history.replaceState(null, '', location.pathname + location.search);
addEventListener('hashchange', () => ticketInUrl() !== null && location.reload());

/** Finds out who is here: by the one-time link if there is one, and else by the cookie. */
export async function openConsole(): Promise<void> {
  entrance.set({ state: 'opening' });
  // Without the console's header, which is refused from any origin but the public URL's.
  const { data, error } = await client.query(Installation, {}, { fetchOptions: {} });
  if (!data) {
    return entrance.set({ state: 'failed', failure: failureOf(error ?? { graphQLErrors: [] }) });
  }
  const { publicUrl, openSignUp } = data.installation;
  if (new URL(publicUrl).origin !== location.origin) {
    const fragment = ticket === null ? '' : `#${new URLSearchParams({ ticket })}`;
    return location.replace(publicUrl + location.pathname + location.search + fragment);
  }

  const linkFailure = ticket === null ? undefined : await redeem(ticket);
  if (entrance.get().state === 'signed-in') return;
  const who = await send(WhoAmI, {});
  if (who.failure) entrance.set({ state: 'failed', failure: who.failure });
  else if (who.data.viewer) enter(who.data.viewer);
  else entrance.set({ state: 'signed-out', openSignUp, linkFailure });
}
