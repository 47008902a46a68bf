import { useState, type ReactNode } from 'react';
import { Route, Switch, useLocation } from 'wouter';
import { idIn, pathTo } from '../../navigation/paths.ts';
import { useUrlState } from '../../navigation/url-state.ts';
import { NotFound } from '../../page/states.tsx';
import { CodeStep } from './code-step.tsx';
import { DetailsStep, type Made } from './details-step.tsx';
import { KindStep } from './kind-step.tsx';
import { KINDS } from './kinds.ts';

export default function Connect(): ReactNode {
  const [, navigate] = useLocation();
  const [kindId] = useUrlState('kind');
  // The secret lives here alone, so it is gone once the wizard is left.
  const [made, setMade] = useState<Made>();
  const kind = KINDS.find(({ id }) => id === kindId);

  function showCode(next: Made): void {
    setMade(next);
    navigate(`${pathTo('connect', next.id)}?stack=${next.stack}`, { replace: true });
  }

  return (
    <Switch>
      <Route path="/connect">
        {kind ? <DetailsStep key={kind.id} kind={kind} onMade={showCode} /> : <KindStep />}
      </Route>
      <Route path="/connect/:id">
        {({ id }) => (
          <CodeStep
            key={id}
            id={idIn(id)}
            secret={made?.id === idIn(id) ? made.secret : undefined}
          />
        )}
      </Route>
      <Route>
        <NotFound />
      </Route>
    </Switch>
  );
}
