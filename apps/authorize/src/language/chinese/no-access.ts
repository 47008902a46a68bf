import { markup } from '../../views/markup.ts';
import type { Words } from '../english.ts';

export const noAccess: Words['noAccess'] = {
  title: '无权访问',
  heading: (client) => markup`此账号无权访问 ${client}`,
  text: (tenant) => markup`如需访问权限，请联系 ${tenant} 的管理员。`,
  signedInAs: '当前登录的账号：',
  otherAccount: '使用其他账号',
  cancel: '不连接此设备',
};
