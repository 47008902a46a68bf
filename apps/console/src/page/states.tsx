import { Button, Skeleton, Stack, Text, Title } from '@mantine/core';
import { CloudAlert, Compass, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { sentence, type Failure } from '../api/failure.ts';
import type { Query } from '../api/use-data.ts';
import classes from './page.module.css';
import { usePageTitle } from './use-page-title.ts';

export interface Message {
  icon: LucideIcon;
  title: string;
  description?: ReactNode;
  action?: ReactNode;
}

function Centered({
  icon: Icon,
  description,
  action,
  children,
}: Message & { children: ReactNode }): ReactNode {
  return (
    <Stack align="center" gap={6} px="md" py={56} ta="center">
      <span className={classes.emblem}>
        <Icon size={20} />
      </span>
      {children}
      {description && (
        <Text c="dimmed" maw="27rem" mb="xs" textWrap="balance">
          {description}
        </Text>
      )}
      {action}
    </Stack>
  );
}

/** Says what would be here, and how to get the first one. */
export function EmptyState(message: Message): ReactNode {
  return (
    <Centered {...message}>
      <Text fw={600} fz={15} mt="xs">
        {message.title}
      </Text>
    </Centered>
  );
}

/** Stands in for a whole page, with its heading. */
export function PageMessage(message: Message): ReactNode {
  const heading = usePageTitle(message.title);
  return (
    <Centered {...message}>
      <Title ref={heading} tabIndex={-1} fz="xl" mt="xs">
        {message.title}
      </Title>
    </Centered>
  );
}

/** `what` is the kind of object that the URL named, such as `client`. */
export function NotFound({
  what = 'page',
  back = '/',
}: {
  what?: string;
  back?: string;
}): ReactNode {
  return (
    <PageMessage
      icon={Compass}
      title={`No such ${what}`}
      description={
        what === 'page'
          ? 'The link is wrong, or your role does not include this page.'
          : 'It may have been deleted, or belong to another tenant.'
      }
      action={
        <Button component={Link} href={back} variant="default">
          {back === '/' ? 'Go to the start' : 'Back to the list'}
        </Button>
      }
    />
  );
}

interface FailedProps {
  failure: Failure;
  retry: () => void;
  page?: boolean | undefined;
}

export function LoadFailed({ failure, retry, page }: FailedProps): ReactNode {
  const Shown = page ? PageMessage : EmptyState;
  return (
    <div role="alert">
      <Shown
        icon={CloudAlert}
        title="This could not be loaded"
        description={sentence(failure.message)}
        action={
          <Button variant="default" onClick={retry}>
            Try again
          </Button>
        }
      />
    </div>
  );
}

export function PageSkeleton(): ReactNode {
  return (
    <Stack role="status" aria-label="Loading" aria-busy>
      <Skeleton h={28} w="14rem" />
      <Skeleton h={14} w="24rem" maw="100%" />
      <Skeleton h={280} mt="md" radius="lg" />
    </Stack>
  );
}

interface LoadedProps<Data> {
  query: Query<Data>;
  /** The children are the whole page, with its header. */
  page?: boolean;
  children: (data: Data) => ReactNode;
}

/** Shows a skeleton, or the failure with a way to try again, until a query has its answer. */
export function Loaded<Data>({ query, page, children }: LoadedProps<Data>): ReactNode {
  if (query.data) return children(query.data);
  if (query.failure) return <LoadFailed failure={query.failure} retry={query.reload} page={page} />;
  if (page) return <PageSkeleton />;
  return <Skeleton role="status" aria-label="Loading" aria-busy h={160} radius="lg" />;
}
