import type { Words } from '../english.ts';

export const password: Words['password'] = {
  show: '显示密码',
  hide: '隐藏密码',
  new: '新密码',
  rule: (min) => `至少 ${min} 个字符。`,
  badLength: (min) => `新密码少于 ${min} 个字符，或长度过长。`,
  common: '此密码过于常见，容易被猜到，请换一个。',
  login: '不能用邮箱或用户名作为密码，请换一个。',
};
