import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { idIn } from '../../navigation/paths.ts';
import { NotFound } from '../../page/states.tsx';
import { ClientList } from './client-list.tsx';
import { ClientPage } from './client-page.tsx';

export default function Clients(): ReactNode {
  return (
    <Switch>
      <Route path="/clients" component={ClientList} />
      <Route path="/clients/:id/:tab?">{({ id }) => <ClientPage key={id} id={idIn(id)} />}</Route>
      <Route>
        <NotFound />
      </Route>
    </Switch>
  );
}
