import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { idIn } from '../../navigation/paths.ts';
import { NotFound } from '../../page/states.tsx';
import { GroupList } from './group-list.tsx';
import { GroupPage } from './group-page.tsx';

export default function Groups(): ReactNode {
  return (
    <Switch>
      <Route path="/groups" component={GroupList} />
      <Route path="/groups/:id/:tab?">{({ id }) => <GroupPage key={id} id={idIn(id)} />}</Route>
      <Route>
        <NotFound />
      </Route>
    </Switch>
  );
}
