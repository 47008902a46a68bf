import { MailError, type Connect, type Sending } from '@grantlog/mail';
import { OutboundError } from '@grantlog/outbound';
import type { Platform, Settings } from '@grantlog/service';
import { parseMailbox, type MailServer } from '@grantlog/tenancy';

type Way = Pick<Sending, 'server' | 'ca' | 'connect' | 'from'>;

export function operatorServer({ smtpUrl, smtpCa, mailFrom }: Settings): Way {
  if (!smtpUrl || !mailFrom) throw new MailError('No mail server is set');
  return { server: smtpUrl, ca: smtpCa, from: mailFrom };
}

/** A tenant's server is reached as its webhooks are: only at IP addresses that the guard passed. */
export function tenantServer({ outbound, settings }: Platform, server: MailServer): Way {
  const from = parseMailbox(server.from);
  if (!from) throw new MailError('The sender is not an e-mail address');
  const connect: Connect = ({ host, port, security }, signal) =>
    outbound.connect({ host, port, encrypted: security !== 'none' }, signal).catch((error) => {
      throw error instanceof OutboundError ? new MailError(error.message) : error;
    });
  return { server, ca: settings.outboundCa, connect, from };
}
