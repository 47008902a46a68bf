import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { idIn } from '../../navigation/paths.ts';
import { NotFound } from '../../page/states.tsx';
import { TenantList } from './tenant-list.tsx';
import { TenantPage } from './tenant-page.tsx';

export default function Tenants(): ReactNode {
  return (
    <Switch>
      <Route path="/tenants" component={TenantList} />
      <Route path="/tenants/:id">{({ id }) => <TenantPage key={id} id={idIn(id)} />}</Route>
      <Route>
        <NotFound />
      </Route>
    </Switch>
  );
}
