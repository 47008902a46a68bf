import '../audit/index.ts';
import { guard } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { takingTurns } from '../graphql/turns.ts';
import './api-keys.ts';
import './apis.ts';
import './clients.ts';
import './configuration.ts';
import './consents.ts';
import './initial-access-tokens.ts';
import './memberships.ts';
import './operator.ts';
import './sign-up.ts';
import './signing-keys.ts';
import './tenant-settings.ts';
import './user-transfer.ts';
import './users.ts';

export const schema = guard(takingTurns(builder.toSchema()));
