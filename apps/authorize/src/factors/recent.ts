import { accountForm, accountPage, type Account, type News } from '../account/account.ts';
import type { Route } from '../browser/serve.ts';
import type { Answer, Visit } from '../browser/visit.ts';
import { requireRecentSignIn } from '../flow/account-access.ts';

interface Task {
  show: (visit: Visit, account: Account) => Answer | Promise<Answer>;
  act: (visit: Visit, account: Account) => Promise<News | Answer>;
}

const MAX_ID = 64;

/** A page and its form, which both need a recent sign-in. The way back keeps the parameter `id`. */
export function recentSignInRoutes(path: `/account/${string}`, { show, act }: Task): Route[] {
  async function guard(visit: Visit): Promise<void> {
    const id = visit.parameters.get('id')?.slice(0, MAX_ID);
    const query = id === undefined ? '' : `?${new URLSearchParams({ id })}`;
    await requireRecentSignIn(visit, `${path}${query}`);
  }
  async function page(visit: Visit): Promise<Answer> {
    await guard(visit);
    return accountPage(show)(visit);
  }
  const submit = accountForm(async (visit, account) => {
    await guard(visit);
    return act(visit, account);
  });
  return [
    { method: 'GET', path, answer: page },
    { method: 'POST', path, answer: submit },
  ];
}
