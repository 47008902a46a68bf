import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { idIn } from '../../navigation/paths.ts';
import { NotFound } from '../../page/states.tsx';
import { ApiKeyList } from './api-key-list.tsx';
import { ApiKeyPage } from './api-key-page.tsx';

export default function ApiKeys(): ReactNode {
  return (
    <Switch>
      <Route path="/api-keys" component={ApiKeyList} />
      <Route path="/api-keys/:id/:tab?">{({ id }) => <ApiKeyPage key={id} id={idIn(id)} />}</Route>
      <Route>
        <NotFound />
      </Route>
    </Switch>
  );
}
