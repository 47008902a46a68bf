import './audit-event.ts';
import './deliveries.ts';
import './explain/explain-token.ts';
import './grants.ts';
import './last-sign-in.ts';
import './sessions.ts';
import './subscription.ts';
import './webhook-changes.ts';
