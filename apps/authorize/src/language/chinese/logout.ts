import { markup } from '../../views/markup.ts';
import type { Words } from '../english.ts';

export const logout: Words['logout'] = {
  title: '退出登录',
  question: (tenant) => markup`要退出 ${tenant} 吗？`,
  stay: '保持登录',
  done: { title: '您已退出登录', text: '现在可以关闭此页面。' },
  nothingEnded: { title: '未结束任何会话', text: '此浏览器尚未登录，该请求也未能指明其他会话。' },
  again: '重新登录',
};
