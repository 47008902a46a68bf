import { Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link, Redirect, useParams } from 'wouter';
import classes from './page.module.css';

interface Tab {
  id: string;
  label: string;
  content: ReactNode;
}

interface Props {
  /** The path of the first tab. Each other is at `<base>/<id>`, so the route ends in `/:tab?`. */
  base: string;
  tabs: (Tab | false)[];
}

export function PageTabs({ base, tabs }: Props): ReactNode {
  const { tab } = useParams<{ tab?: string }>();
  const shown = tabs.filter((each) => each !== false);
  const current = tab === undefined ? shown[0] : shown.find(({ id }) => id === tab);
  if (!current) return <Redirect to={base} replace />;
  return (
    <>
      <nav aria-label="Tabs" className={classes.tabs}>
        {shown.map(({ id, label }, index) => (
          <Link
            key={id}
            href={index === 0 ? base : `${base}/${id}`}
            aria-current={id === current.id ? 'page' : undefined}
          >
            {label}
          </Link>
        ))}
      </nav>
      <Stack key={current.id} gap="lg">
        {current.content}
      </Stack>
    </>
  );
}
