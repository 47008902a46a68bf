import { createContext, use } from 'react';
import { graphql, type ResultOf, type SchemaType } from '../api/graphql.ts';

export const ViewerFields = graphql(`
  fragment ViewerFields on Viewer {
    kind
    id
    name
    role
    tenant {
      id
      slug
      name
      issuer
    }
  }
`);

export type SignedIn = ResultOf<typeof ViewerFields>;

export type Role = SchemaType<'ApiKeyRole'> | 'OPERATOR' | 'VISITOR';

export const ROLE_NAMES: Record<Role, string> = {
  ADMIN: 'Admin',
  READ_ONLY: 'Read-only',
  AUDIT_ONLY: 'Audit-only',
  OPERATOR: 'Operator',
  VISITOR: 'Not signed in',
};

export interface Viewer extends Omit<SignedIn, 'role' | 'kind'> {
  kind: SignedIn['kind'] | undefined;
  role: Role;
  /** Whether the forms of this role's screens can be sent. */
  canChange: boolean;
  /** Whether it may read the tenant's clients, users and settings. */
  canRead: boolean;
}

export function viewerOf(signedIn: SignedIn | null): Viewer {
  const role = signedIn ? (signedIn.role ?? 'OPERATOR') : 'VISITOR';
  return {
    ...(signedIn ?? { kind: undefined, id: null, name: '', tenant: null }),
    role,
    canChange: role !== 'READ_ONLY' && role !== 'AUDIT_ONLY',
    canRead: role === 'ADMIN' || role === 'READ_ONLY',
  };
}

export const ViewerContext = createContext(viewerOf(null));

export function useViewer(): Viewer {
  return use(ViewerContext);
}

/** For the screens that only a tenant's roles have. */
export function useTenant(): NonNullable<Viewer['tenant']> {
  const { tenant } = useViewer();
  if (!tenant) throw new Error('This screen needs a tenant');
  return tenant;
}
