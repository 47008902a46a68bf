export const password = {
  show: 'Show password',
  hide: 'Hide password',
  new: 'New password',
  rule: (min: number): string => `Use ${min} characters or more.`,
  badLength: (min: number): string =>
    `The new password is under ${min} characters, or is too long.`,
  common: 'This password is too common, and easy to guess. Choose another.',
  login: 'Your email or username cannot be your password. Choose another.',
};
