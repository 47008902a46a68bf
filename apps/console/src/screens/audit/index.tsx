import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { idIn } from '../../navigation/paths.ts';
import { PageHeader } from '../../page/page-header.tsx';
import { PageTabs } from '../../page/page-tabs.tsx';
import { NotFound } from '../../page/states.tsx';
import { AllEvents } from './all-events.tsx';
import { ExplainTab } from './explain/explain-tab.tsx';
import { GrantPage } from './explain/grant-page.tsx';

export default function Audit(): ReactNode {
  return (
    <Switch>
      <Route path="/audit/grants/:id">{({ id }) => <GrantPage key={id} id={idIn(id)} />}</Route>
      <Route path="/audit/:tab?">
        <PageHeader title="Audit" description="What happened in this tenant, and who caused it." />
        <PageTabs
          base="/audit"
          tabs={[
            { id: 'events', label: 'Events', content: <AllEvents /> },
            { id: 'explain', label: 'Explain a token', content: <ExplainTab /> },
          ]}
        />
      </Route>
      <NotFound />
    </Switch>
  );
}
