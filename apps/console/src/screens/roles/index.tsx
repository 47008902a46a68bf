import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { idIn } from '../../navigation/paths.ts';
import { NotFound } from '../../page/states.tsx';
import { RoleList } from './role-list.tsx';
import { RolePage } from './role-page.tsx';

export default function Roles(): ReactNode {
  return (
    <Switch>
      <Route path="/roles" component={RoleList} />
      <Route path="/roles/:id/:tab?">{({ id }) => <RolePage key={id} id={idIn(id)} />}</Route>
      <Route>
        <NotFound />
      </Route>
    </Switch>
  );
}
