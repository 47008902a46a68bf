import { markup } from '../../views/markup.ts';
import type { Words } from '../english.ts';

export const consent: Words['consent'] = {
  title: '授权访问',
  heading: (client) => markup`${client} 请求访问您的账号`,
  switchAccount: '切换账号',
  willAllow: '允许后，该应用将可以：',
  unverified: (tenant) =>
    markup`此应用的名称由其自行填写，未经 ${tenant} 核实。请仅在信任该应用时允许。`,
  publishedBy: (host) => markup`应用信息来自 ${host}。`,
  sentTo: (place) => markup`随后将跳转至 ${place}。`,
  sentToApp: (place) => markup`随后将跳转至本设备上的应用（${place}）。`,
  checkCode: '请确认此操作由您本人发起，且设备上显示的代码如下：',
  revocable: (href) => markup`您可以随时在<a href="${href}">我的账号</a>中撤销授权。`,
  allow: '允许',
  deny: '拒绝',
};
