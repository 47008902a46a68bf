import { Paper, Text, ThemeIcon } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { PageHeader } from '../../page/page-header.tsx';
import classes from './connect.module.css';
import { KINDS } from './kinds.ts';
import { Progress } from './progress.tsx';

export function KindStep(): ReactNode {
  return (
    <>
      <PageHeader
        title="Connect an app"
        description="Say what kind it is, and get a client with the right settings and code that runs."
        crumbs={[{ label: 'Clients', href: '/clients' }]}
      />
      <Progress at="Kind of app" />
      <div className={classes.kinds}>
        {KINDS.map(({ id, label, description, icon: Icon }) => (
          <Paper
            key={id}
            component={Link}
            href={`/connect?kind=${id}`}
            className={classes.kind}
            p="lg"
            withBorder
          >
            <ThemeIcon variant="light" size="lg" mb="sm">
              <Icon size={18} />
            </ThemeIcon>
            <Text fw={600}>{label}</Text>
            <Text c="dimmed" fz={13} mt={2}>
              {description}
            </Text>
          </Paper>
        ))}
      </div>
    </>
  );
}
