import { Anchor, Box, Group, Text, Title } from '@mantine/core';
import { ChevronRight } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { Link } from 'wouter';
import classes from './page.module.css';
import { usePageTitle } from './use-page-title.ts';

interface Props {
  title: string;
  /** One sentence, or an object's id. */
  description?: ReactNode;
  /** The pages above this one. */
  crumbs?: { label: string; href: string }[];
  badges?: ReactNode;
  actions?: ReactNode;
}

/** Every page has exactly one. */
export function PageHeader({ title, description, crumbs, badges, actions }: Props): ReactNode {
  const heading = usePageTitle(title);
  return (
    <Box mb="lg">
      {crumbs && (
        <nav aria-label="Breadcrumbs" className={classes.crumbs}>
          {crumbs.map(({ label, href }) => (
            <Fragment key={href}>
              <Anchor component={Link} href={href} c="dimmed">
                {label}
              </Anchor>
              <ChevronRight size={14} />
            </Fragment>
          ))}
        </nav>
      )}
      <Group justify="space-between" align="flex-start">
        <Box flex="1 1 20rem" miw={0}>
          <Group gap="xs">
            <Title ref={heading} tabIndex={-1} className={classes.title} mr={4}>
              {title}
            </Title>
            {badges}
          </Group>
          {description && (
            <Text component="div" c="dimmed" mt={4}>
              {description}
            </Text>
          )}
        </Box>
        {actions && <Group gap="xs">{actions}</Group>}
      </Group>
    </Box>
  );
}
