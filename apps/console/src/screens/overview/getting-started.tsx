import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { graphql } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { StatusBadge } from '../../display/status-badge.tsx';
import { pathTo } from '../../navigation/paths.ts';
import { ActionRow, Section } from '../../page/section.tsx';

const Progress = graphql(`
  query GettingStarted {
    tenant {
      userCount
    }
    clients(first: 1) {
      nodes {
        id
      }
    }
    activity(range: LAST_90_DAYS) {
      completeSince
      totals {
        tokens
      }
    }
  }
`);

/** Shown until the tenant has issued a token, as far as anyone has counted. */
export function GettingStarted(): ReactNode {
  const { data } = useData(Progress, {});
  if (!data) return null;
  const { tenant, clients, activity } = data;
  const [client] = clients.nodes;
  if (client && (activity.totals.tokens > 0 || activity.completeSince)) return null;
  const steps = [
    {
      title: 'Connect an app',
      description: 'Say what kind of app it is, and get a client with working code.',
      action: 'Open the wizard',
      href: '/connect',
      done: client !== undefined,
    },
    {
      title: 'Add a user',
      description: 'Create or invite someone to sign in with. A service needs none.',
      action: 'Go to users',
      href: '/users',
      done: tenant.userCount > 0,
    },
    {
      title: 'Get the first token',
      description: "Run the wizard's code, or try a sign-in from its last step.",
      action: 'Try it',
      href: client ? pathTo('clients', client.id, 'quick-start') : '/connect',
      done: false,
    },
  ];
  const next = steps.find(({ done }) => !done);
  return (
    <Section title="Get started" description="Three steps to a working sign-in.">
      {steps.map((step) => (
        <ActionRow key={step.title} title={step.title} description={step.description}>
          {step.done ? (
            <StatusBadge tone="success">Done</StatusBadge>
          ) : (
            <Button
              component={Link}
              href={step.href}
              variant={step === next ? 'filled' : 'default'}
            >
              {step.action}
            </Button>
          )}
        </ActionRow>
      ))}
    </Section>
  );
}
