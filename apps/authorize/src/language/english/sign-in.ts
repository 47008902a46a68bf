import { markup, type Markup } from '../../views/markup.ts';

export const signIn = {
  title: 'Sign in',
  toClient: (client: Markup): Markup => markup`to continue to ${client}`,
  toAccount: 'to manage your account',
  toConsole: 'to open the console',
  username: 'Email or username',
  password: 'Password',
  incomplete: 'Enter your email or username, and your password.',
  refused: 'The email, username or password is incorrect.',
  forgotPassword: 'Forgot password?',
  noAccount: 'No account yet?',
  signUp: 'Sign up',
};
