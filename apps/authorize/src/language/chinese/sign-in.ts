import { markup } from '../../views/markup.ts';
import type { Words } from '../english.ts';

export const signIn: Words['signIn'] = {
  title: '登录',
  toClient: (client) => markup`以继续使用 ${client}`,
  toAccount: '以管理您的账号',
  toConsole: '以打开控制台',
  username: '邮箱或用户名',
  password: '密码',
  incomplete: '请输入邮箱或用户名，以及密码。',
  refused: '邮箱、用户名或密码不正确。',
  forgotPassword: '忘记密码？',
  noAccount: '还没有账号？',
  signUp: '注册',
};
