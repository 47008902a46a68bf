import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { idIn } from '../../navigation/paths.ts';
import { NotFound } from '../../page/states.tsx';
import { UserList } from './user-list.tsx';
import { UserPage } from './user-page.tsx';

export default function Users(): ReactNode {
  return (
    <Switch>
      <Route path="/users" component={UserList} />
      <Route path="/users/:id/:tab?">{({ id }) => <UserPage key={id} id={idIn(id)} />}</Route>
      <Route>
        <NotFound />
      </Route>
    </Switch>
  );
}
