import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { idIn } from '../../navigation/paths.ts';
import { NotFound } from '../../page/states.tsx';
import { ApiList } from './api-list.tsx';
import { ApiPage } from './api-page.tsx';

export default function Apis(): ReactNode {
  return (
    <Switch>
      <Route path="/apis" component={ApiList} />
      <Route path="/apis/:id/:tab?">{({ id }) => <ApiPage key={id} resource={idIn(id)} />}</Route>
      <Route>
        <NotFound />
      </Route>
    </Switch>
  );
}
