import {
  AppWindow,
  Boxes,
  Building2,
  HeartPulse,
  KeyRound,
  KeySquare,
  LayoutDashboard,
  LogIn,
  MailPlus,
  ScrollText,
  Settings,
  ShieldCheck,
  Upload,
  UserCog,
  Users,
  UsersRound,
  Webhook,
  type LucideIcon,
} from 'lucide-react';
import { lazy, type ComponentType } from 'react';
import type { Role } from '../session/viewer.ts';

export interface Screen {
  /** The screen gets this path and all under it. */
  path: string;
  label: string;
  icon: LucideIcon;
  /** Its heading in the menu. The first section has none, and `hidden` is not in the menu. */
  section: '' | 'Applications' | 'People' | 'Activity' | 'Tenant' | 'Operator' | 'hidden';
  roles: readonly Role[];
  Component: ComponentType;
}

const READERS: Role[] = ['ADMIN', 'READ_ONLY'];

/** In the order of the menu. A role starts on the first screen that it may see. */
export const SCREENS: readonly Screen[] = [
  {
    path: '/overview',
    label: 'Overview',
    icon: LayoutDashboard,
    section: '',
    roles: READERS,
    Component: lazy(() => import('../screens/overview/index.tsx')),
  },
  {
    path: '/clients',
    label: 'Clients',
    icon: AppWindow,
    section: 'Applications',
    roles: READERS,
    Component: lazy(() => import('../screens/clients/index.tsx')),
  },
  {
    path: '/apis',
    label: 'APIs',
    icon: Boxes,
    section: 'Applications',
    roles: READERS,
    Component: lazy(() => import('../screens/apis/index.tsx')),
  },
  {
    path: '/users',
    label: 'Users',
    icon: Users,
    section: 'People',
    roles: READERS,
    Component: lazy(() => import('../screens/users/index.tsx')),
  },
  {
    path: '/invitations',
    label: 'Invitations',
    icon: MailPlus,
    section: 'People',
    roles: READERS,
    Component: lazy(() => import('../screens/invitations/index.tsx')),
  },
  {
    path: '/import',
    label: 'Import users',
    icon: Upload,
    section: 'hidden',
    roles: ['ADMIN'],
    Component: lazy(() => import('../screens/import/index.tsx')),
  },
  {
    path: '/groups',
    label: 'Groups',
    icon: UsersRound,
    section: 'People',
    roles: READERS,
    Component: lazy(() => import('../screens/groups/index.tsx')),
  },
  {
    path: '/roles',
    label: 'Roles',
    icon: ShieldCheck,
    section: 'People',
    roles: READERS,
    Component: lazy(() => import('../screens/roles/index.tsx')),
  },
  {
    path: '/sign-in',
    label: 'Sign-in',
    icon: LogIn,
    section: 'People',
    roles: READERS,
    Component: lazy(() => import('../screens/sign-in/index.tsx')),
  },
  {
    path: '/audit',
    label: 'Audit',
    icon: ScrollText,
    section: 'Activity',
    roles: [...READERS, 'AUDIT_ONLY'],
    Component: lazy(() => import('../screens/audit/index.tsx')),
  },
  {
    path: '/webhooks',
    label: 'Webhooks',
    icon: Webhook,
    section: 'Activity',
    roles: READERS,
    Component: lazy(() => import('../screens/webhooks/index.tsx')),
  },
  {
    path: '/signing-keys',
    label: 'Signing keys',
    icon: KeySquare,
    section: 'Tenant',
    roles: READERS,
    Component: lazy(() => import('../screens/signing-keys/index.tsx')),
  },
  {
    path: '/api-keys',
    label: 'API keys',
    icon: KeyRound,
    section: 'Tenant',
    roles: READERS,
    Component: lazy(() => import('../screens/api-keys/index.tsx')),
  },
  {
    path: '/admins',
    label: 'Admins',
    icon: UserCog,
    section: 'Tenant',
    roles: READERS,
    Component: lazy(() => import('../screens/admins/index.tsx')),
  },
  {
    path: '/connect',
    label: 'Connect an app',
    icon: AppWindow,
    section: 'hidden',
    roles: ['ADMIN'],
    Component: lazy(() => import('../screens/connect/index.tsx')),
  },
  {
    path: '/settings',
    label: 'Settings',
    icon: Settings,
    section: 'Tenant',
    roles: READERS,
    Component: lazy(() => import('../screens/settings/index.tsx')),
  },
  {
    path: '/tenants',
    label: 'Tenants',
    icon: Building2,
    section: 'Operator',
    roles: ['OPERATOR'],
    Component: lazy(() => import('../screens/tenants/index.tsx')),
  },
  {
    path: '/health',
    label: 'Health',
    icon: HeartPulse,
    section: 'Operator',
    roles: ['OPERATOR'],
    Component: lazy(() => import('../screens/health/index.tsx')),
  },
];
