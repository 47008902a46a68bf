export const device = {
  title: 'Connect a device',
  lead: 'Enter the code that your device shows. Never use a code that someone sent you.',
  code: 'Code',
  unknown: 'That code is wrong, has expired or was already used.',
  allowed: { title: 'Device connected', text: 'You can close this page and go back to it.' },
  denied: { title: 'Access denied', text: 'The device was given no access to your account.' },
};
