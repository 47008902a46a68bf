import { markup } from '../../views/markup.ts';
import type { Words } from '../english.ts';

export const noAccess: Words['noAccess'] = {
  title: '无权访问',
  heading: (client) => markup`此账号无权访问 ${client}`,
  consoleHeading: '此账号无权访问控制台',
  text: (tenant) => markup`如需访问权限，请联系 ${tenant} 的管理员。`,
  signedInAs: '当前登录的账号：',
  otherAccount: '使用其他账号',
  cancel: '不连接此设备',
  cannotSignIn: '无法完成登录',
  obstacles: {
    noFactor: '您的通行密钥无法在此使用，且您没有恢复码。请联系管理员重置您的两步验证。',
    noMail: '您的电子邮箱需要验证，但目前无法发送邮件。请联系管理员。',
  },
};
