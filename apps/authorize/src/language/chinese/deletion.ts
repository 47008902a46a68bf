import { markup } from '../../views/markup.ts';
import type { Words } from '../english.ts';

export const deletion: Words['deletion'] = {
  title: '删除您的账号',
  summary: '您的个人资料将被清除，并在所有位置退出登录。此操作无法撤销。',
  button: '删除账号',
  lead: (tenant) => markup`您在 ${tenant} 的账号将被立即清除，任何人都无法恢复。`,
  effects: [
    '您的个人资料、密码和其他登录方式都将被清除。',
    '所有浏览器都将退出登录。',
    '所有应用都将无法再访问您的账号。',
  ],
  appsKeep: '各应用可能仍保留着有关您的数据，请分别联系其删除。',
  confirm: '删除我的账号',
  lastAdmin: '账号未删除，因为您是控制台的最后一位管理员。请先将其他用户设为管理员。',
  done: { title: '您的账号已删除', text: '您已退出登录，可以关闭此页面。' },
};
