import type { Words } from '../english.ts';

export const problems: Words['problems'] = {
  refused: {
    title: '无法完成此请求',
    text: '请返回应用重试。如果问题依旧，请联系应用的管理员。',
  },
  expired: { title: '页面已过期', text: '此页面打开时间过长，请从原应用重新开始。' },
  answered: {
    title: '此请求已处理完毕',
    text: '本次未做任何更改。您可以关闭此页面，或从应用重新开始。',
  },
  foreign: {
    title: '无法提交此表单',
    text: '此表单不是在当前浏览器中打开的，或 Cookie 已被禁用。请允许本站使用 Cookie 后重新开始。',
  },
  moved: {
    title: '登录网址已更改',
    text: '在此页面打开期间，登录已迁移到新的网址。请返回原来的应用重新开始。',
  },
  notFound: { title: '找不到页面', text: '请检查网址后重试。' },
  notAllowed: { title: '此功能未开启', text: '您无法自行进行此更改，请联系管理员。' },
  suspended: { title: '登录功能已停用', text: '此服务已暂停，请联系管理员。' },
  unavailable: { title: '服务暂时不可用', text: '目前无法处理您的请求，请几秒钟后重试。' },
  failed: { title: '出错了', text: '服务器发生错误，请稍后重试。' },
};
