import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { idIn } from '../../navigation/paths.ts';
import { NotFound } from '../../page/states.tsx';
import { AdminList } from './admin-list.tsx';
import { AdminPage } from './admin-page.tsx';

export default function Admins(): ReactNode {
  return (
    <Switch>
      <Route path="/admins" component={AdminList} />
      <Route path="/admins/:id/:tab?">{({ id }) => <AdminPage key={id} id={idIn(id)} />}</Route>
      <Route>
        <NotFound />
      </Route>
    </Switch>
  );
}
