import { send } from '../api/client.ts';
import { sentence } from '../api/failure.ts';
import { graphql } from '../api/graphql.ts';
import { toast } from '../display/toasts.tsx';
import { BASE } from '../navigation/paths.ts';

const SignOut = graphql(`
  mutation SignOut {
    signOutOfConsole
  }
`);

export async function signOut(): Promise<void> {
  const { failure } = await send(SignOut, {});
  if (failure && failure.code !== 'UNAUTHENTICATED') {
    return toast(`You are still signed in. ${sentence(failure.message)}`, 'danger');
  }
  // A new page, so that nothing of the tenant stays in memory.
  location.assign(BASE);
}
