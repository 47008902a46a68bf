export const passkeys = {
  signIn: 'Sign in with a passkey',
  button: { get: 'Use your passkey', create: 'Create a passkey' },
  ask: {
    title: 'Confirm with your passkey',
    text: 'Your browser will ask for your fingerprint, face, screen lock or security key.',
  },
  enrol: {
    title: 'Create a passkey',
    text: 'You need a passkey to continue. It uses your fingerprint, face, screen lock or security key.',
  },
  add: {
    title: 'Add a passkey',
    text: 'It signs you in with your fingerprint, face, screen lock or security key.',
    nameHint: 'Optional. It helps you tell your passkeys apart.',
  },
  name: 'Name of the passkey',
  names: { passkey: 'Passkey', securityKey: 'Security key' },
  renameTitle: 'Rename the passkey',
  unsupported:
    'This browser cannot use passkeys, or has JavaScript turned off. Turn it on, or use another browser.',
  cancelled: {
    get: 'No passkey was used. You can try again.',
    create: 'No passkey was created. You can try again.',
  },
  browserFailed: 'Your browser could not use a passkey here. Try again, or use another device.',
  turnedOff: 'Passkeys cannot be used here at present.',
  problems: {
    expired: 'That request has expired. Please try again.',
    unknown: 'That passkey is not known here. It may have been removed, or be for another account.',
    notVerified:
      'That passkey did not check your PIN, fingerprint or face. Enter your password first.',
    mustVerify:
      'You have no password, so your passkey must check a PIN, fingerprint or face. Use another device.',
    refused: 'That passkey was not accepted. Try again, or sign in another way.',
    malformed: 'The answer from your device could not be used. Try again, or use another device.',
    duplicate: 'This device already has a passkey for your account.',
    tooMany: (max: number): string => `You can have ${max} passkeys. Remove one to add another.`,
  },
  list: {
    title: 'Passkeys',
    offer: 'Sign in with your fingerprint, face, screen lock or security key.',
    add: 'Add',
    rename: 'Rename',
    synced: 'Synced',
    unusable: 'Not usable',
    addedOn: (date: string): string => `Passkey added on ${date}`,
    usedOn: (date: string): string => `Last used on ${date}`,
    otherHost: (host: string): string =>
      `This passkey was made for ${host}, where you signed in before. It does not work here.`,
  },
};
