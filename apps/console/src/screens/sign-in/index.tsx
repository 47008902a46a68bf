import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { useData } from '../../api/use-data.ts';
import { PageHeader } from '../../page/page-header.tsx';
import { PageTabs } from '../../page/page-tabs.tsx';
import { Loaded, NotFound } from '../../page/states.tsx';
import { EventsTab } from '../audit/events-tab.tsx';
import { BrandingTab } from './branding/branding-tab.tsx';
import { DomainTab } from './domain/domain-tab.tsx';
import { MailTab } from './mail/mail-tab.tsx';
import { MethodsTab } from './methods-tab.tsx';
import { SignInQuery } from './sign-in.ts';

const EVENTS = { types: ['tenant.updated', 'mail.*', 'domain.*', 'issuer.moved'] };

function SignInPage(): ReactNode {
  const query = useData(SignInQuery, {});
  return (
    <Loaded query={query} page>
      {(settings) => (
        <>
          <PageHeader
            title="Sign-in"
            description="How your users get in, and what they see on the way."
          />
          <PageTabs
            base="/sign-in"
            tabs={[
              { id: 'methods', label: 'Methods', content: <MethodsTab {...settings} /> },
              { id: 'mail', label: 'Mail', content: <MailTab {...settings} /> },
              {
                id: 'domain',
                label: 'Domain',
                content: <DomainTab issuer={settings.tenant.issuer} />,
              },
              { id: 'branding', label: 'Branding', content: <BrandingTab {...settings} /> },
              { id: 'events', label: 'Events', content: <EventsTab filter={EVENTS} /> },
            ]}
          />
        </>
      )}
    </Loaded>
  );
}

export default function SignIn(): ReactNode {
  return (
    <Switch>
      <Route path="/sign-in/:tab?" component={SignInPage} />
      <Route>
        <NotFound />
      </Route>
    </Switch>
  );
}
