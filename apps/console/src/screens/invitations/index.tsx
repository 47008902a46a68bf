import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { graphql } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { PageHeader } from '../../page/page-header.tsx';
import { PageTabs } from '../../page/page-tabs.tsx';
import { Loaded, NotFound } from '../../page/states.tsx';
import { EventsTab } from '../audit/events-tab.tsx';
import { InvitationTable } from './invitation-table.tsx';
import { Invite } from './invite.tsx';

const CanMail = graphql(`
  query InvitationMailing {
    mail {
      available
    }
  }
`);

function InvitationsPage(): ReactNode {
  const query = useData(CanMail, {});
  return (
    <Loaded query={query} page>
      {({ mail }) => (
        <>
          <PageHeader
            title="Invitations"
            description="Each lets one person make an account, whether or not sign-up is on."
            actions={
              <DialogButton label="Invite user" look="primary" icon={Plus}>
                <Invite canMail={mail.available} />
              </DialogButton>
            }
          />
          <PageTabs
            base="/invitations"
            tabs={[
              {
                id: 'list',
                label: 'Invitations',
                content: <InvitationTable canMail={mail.available} />,
              },
              {
                id: 'events',
                label: 'Events',
                content: <EventsTab filter={{ types: ['invitation.*'] }} />,
              },
            ]}
          />
        </>
      )}
    </Loaded>
  );
}

export default function Invitations(): ReactNode {
  return (
    <Switch>
      <Route path="/invitations/:tab?" component={InvitationsPage} />
      <Route>
        <NotFound />
      </Route>
    </Switch>
  );
}
