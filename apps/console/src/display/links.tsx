import { Anchor, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useNames, type Kind } from '../api/names.ts';
import { isWebUrl, pathTo } from '../navigation/paths.ts';

/** The one way to link to a URL that a tenant or a client gave. Any other scheme stays text. */
export function ExternalLink({
  href,
  children,
}: {
  href: string;
  children?: ReactNode;
}): ReactNode {
  if (!isWebUrl(href)) return children ?? href;
  return (
    <Anchor href={href} target="_blank" rel="noreferrer">
      {children ?? href}
    </Anchor>
  );
}

/** An object's name as a link to its page, or its id where there is no name to be had. */
export function ObjectLink({ kind, id }: { kind: Kind; id: string }): ReactNode {
  const name = useNames(kind, [id]).get(id);
  return name === undefined ? (
    <Text span ff="monospace" fz="xs" c="dimmed">
      {id}
    </Text>
  ) : (
    <Anchor component={Link} href={pathTo(`${kind}s`, id)}>
      {name}
    </Anchor>
  );
}
