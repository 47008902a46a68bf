import { Anchor } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useName, type NamedKind } from '../../api/names.ts';
import { isWebUrl, pathTo } from '../../navigation/paths.ts';
import classes from './audit.module.css';

const KINDS: Record<NamedKind, { gone: string; pathOf: (id: string) => string }> = {
  user: { gone: 'erased user', pathOf: (id) => pathTo('users', id) },
  client: { gone: 'deleted client', pathOf: (id) => pathTo('clients', id) },
  group: { gone: 'deleted', pathOf: (id) => pathTo('groups', id) },
  role: { gone: 'deleted', pathOf: (id) => pathTo('roles', id) },
  api: { gone: 'deleted', pathOf: (id) => pathTo('apis', id) },
  webhook: { gone: 'deleted', pathOf: (id) => pathTo('webhooks', id) },
  apiKey: { gone: 'deleted', pathOf: (id) => pathTo('api-keys', id) },
  invitation: { gone: 'past invitation', pathOf: () => '/invitations' },
};

export function Code({ children }: { children: string }): ReactNode {
  return <code className={classes.code}>{children}</code>;
}

/** An object's name as a link. One that is gone says so, and a role that may not read has its id. */
export function Named({ kind, id }: { kind: NamedKind; id: string }): ReactNode {
  const name = useName(kind, id);
  if (name) {
    return (
      <Anchor component={Link} href={KINDS[kind].pathOf(id)} fw={500}>
        {name}
      </Anchor>
    );
  }
  // A client whose id is the URL of its metadata document need not be stored at all.
  const isGone = name === null && !(kind === 'client' && isWebUrl(id));
  return (
    <>
      <Code>{id}</Code>
      {isGone && <span className={classes.quiet}> ({KINDS[kind].gone})</span>}
    </>
  );
}

export function GrantLink({ id, children }: { id: string; children?: string }): ReactNode {
  return (
    <Anchor
      component={Link}
      href={pathTo('audit', 'grants', id)}
      ff={children ? undefined : 'monospace'}
    >
      {children ?? id}
    </Anchor>
  );
}
