import { markup } from '../../views/markup.ts';
import type { general as english } from '../english/general.ts';

export const general: typeof english = {
  tag: 'zh-CN',
  continue: '继续',
  tooManyTries: (wait) => `失败次数过多，请在 ${wait} 分钟后重试。`,
  returnTo: (place) => markup`返回 ${place}`,
  returnToApp: (place) => markup`返回本设备上的应用（${place}）`,
  unverified: '未经验证',
  relay: { title: '即将完成', text: '正在前往下一步。' },
  startAgain: '重新开始',
  tryAgain: '重试',
  details: '供开发者参考：',
  links: { support: '帮助', terms: '服务条款', privacy: '隐私政策' },
  or: '或',
  cancel: '取消',
  save: '保存',
  code: '验证码',
};
