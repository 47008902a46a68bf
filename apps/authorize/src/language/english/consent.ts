import { markup, type Markup } from '../../views/markup.ts';

export const consent = {
  title: 'Allow access',
  heading: (client: Markup): Markup => markup`${client} wants to access your account`,
  switchAccount: 'Switch account',
  willAllow: 'This will allow it to:',
  unverified: (tenant: Markup): Markup =>
    markup`This app chose its own name, and ${tenant} has not checked it. Allow it only if you trust it.`,
  publishedBy: (host: Markup): Markup => markup`Its details come from ${host}.`,
  sentTo: (place: Markup): Markup => markup`You will be sent to ${place}.`,
  sentToApp: (place: Markup): Markup =>
    markup`You will be sent to an app on this device (${place}).`,
  checkCode: 'Continue only if you started this yourself, and your device shows this code:',
  revocable: (href: string): Markup =>
    markup`You can revoke access later, in <a href="${href}">your account</a>.`,
  allow: 'Allow',
  deny: 'Deny',
};
