import type { MailSetup } from '@grantlog/directory';
import type { MailServer as Server } from '@grantlog/tenancy';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { authorOf, tenantOf, type Context } from '../graphql/context.ts';
import { payloadOf } from '../graphql/payloads.ts';

const SERVER = {
  host: 'A public host name or IP address. The operator can allow private ones in `GRANTLOG_OUTBOUND_ALLOWED_RANGES`.',
  port: 'The port.',
  security: 'How the connection is protected.',
  username: 'The name to sign in with, if the server asks for one.',
  from: "The sender, as `id@example.com` or `Example <id@example.com>`. With no name, the tenant's is shown.",
};

const NO_SERVER =
  'No mail server is set, so nobody can sign up, reset a password or be sent an invitation. Set a mail server for this tenant, or ask the operator to set GRANTLOG_SMTP_URL.';

export const MailRoute = builder.enumType('MailRoute', {
  description: 'Where mail is handed over.',
  values: {
    TENANT: { value: 'tenant', description: "To the tenant's own mail server." },
    OPERATOR: { value: 'operator', description: "To the operator's mail server." },
    INBOX: { value: 'inbox', description: "To `mailInbox`. Only the embedded mode's demo has it." },
  } as const,
});

const MailSecurity = builder.enumType('MailSecurity', {
  description: 'How the connection to a mail server is protected.',
  values: {
    STARTTLS: { value: 'starttls', description: 'Nothing is sent until STARTTLS has succeeded.' },
    TLS: { value: 'tls', description: 'TLS from the first byte.' },
    NONE: { value: 'none', description: 'Plain text, for an IP address that the operator allows.' },
  } as const,
});

const MailServer = builder.objectRef<Server>('MailServer').implement({
  description: "A tenant's own SMTP server. Its password cannot be read.",
  fields: (t) => ({
    host: t.exposeString('host', { description: SERVER.host }),
    port: t.exposeInt('port', { description: SERVER.port }),
    security: t.expose('security', { type: MailSecurity, description: SERVER.security }),
    username: t.exposeString('username', { nullable: true, description: SERVER.username }),
    from: t.exposeString('from', { description: SERVER.from }),
  }),
});

const Mail = builder.objectRef<MailSetup>('Mail').implement({
  description: 'How a tenant sends mail.',
  fields: (t) => ({
    available: t.boolean({
      description: 'Whether it has a way to send mail.',
      resolve: ({ route }) => route !== undefined,
    }),
    unavailableReason: t.string({
      nullable: true,
      description: 'Why it has none, and what to do.',
      resolve: ({ route }) => (route ? null : NO_SERVER),
    }),
    route: t.expose('route', { type: MailRoute, nullable: true, description: 'Where mail goes.' }),
    server: t.expose('server', {
      type: MailServer,
      nullable: true,
      description: 'Its own server, if it has set one.',
    }),
    from: t.string({
      nullable: true,
      description: "The sender. On the operator's server, the operator sets it.",
      resolve: ({ route, server }, _, { platform }) =>
        route === 'operator' ? platform.settings.mailFrom?.address : server?.from,
    }),
    hourlyLimit: t.int({
      nullable: true,
      description: "How many messages an hour it may send, if it is on the operator's server.",
      resolve: ({ route }, _, { platform }) =>
        route === 'operator' ? platform.settings.mailPerHour : null,
    }),
  }),
});

const MailPayload = payloadOf(Mail);

const SetMailServerInput = builder.inputType('SetMailServerInput', {
  description:
    'A field that is absent stays, and `null` resets it. A first server needs `host` and `from`.',
  fields: (t) => ({
    host: t.string({ description: SERVER.host }),
    port: t.int({ description: 'By default 587 for STARTTLS, 465 for TLS and 25 for neither.' }),
    security: t.field({
      type: MailSecurity,
      description: 'By default TLS on port 465, and STARTTLS on any other.',
    }),
    username: t.string({ description: SERVER.username }),
    password: t.string({
      description:
        'Required with a new `username`, and again whenever the host, port or security changes.',
    }),
    from: t.string({ description: SERVER.from }),
  }),
});

const setupOf = (context: Context): Promise<MailSetup> =>
  context.platform.directory.mail.setup(tenantOf(context).id);

builder.queryField('mail', (t) =>
  t.field({
    type: Mail,
    description: 'How the tenant sends mail.',
    extensions: allow.readers,
    resolve: (_, _args, context) => setupOf(context),
  }),
);

builder.mutationFields((t) => ({
  setMailServer: t.field({
    type: MailPayload,
    description:
      "Sets or changes the tenant's own mail server. Waiting messages are tried at once.",
    extensions: allow.admin,
    args: {
      input: t.arg({ type: SetMailServerInput, required: true, description: 'The server.' }),
    },
    async resolve(_, { input }, context) {
      const { directory, outbound } = context.platform;
      const { id } = tenantOf(context);
      await directory.mail.setServer(id, input, authorOf(context), outbound.problemWithPeer);
      return setupOf(context);
    },
  }),
  removeMailServer: t.field({
    type: MailPayload,
    description:
      "Forgets the tenant's own mail server. Mail goes to the operator's, if there is one.",
    extensions: allow.admin,
    async resolve(_, _args, context) {
      await context.platform.directory.mail.removeServer(tenantOf(context).id, authorOf(context));
      return setupOf(context);
    },
  }),
}));
