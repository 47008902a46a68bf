import type { Words } from '../english.ts';

export const device: Words['device'] = {
  title: '连接设备',
  lead: '请输入设备上显示的代码。切勿使用他人发给您的代码。',
  code: '代码',
  unknown: '代码有误、已过期或已被使用。',
  allowed: { title: '设备已连接', text: '您可以关闭此页面，回到设备上继续操作。' },
  denied: { title: '已拒绝访问', text: '该设备未获得您账号的任何访问权限。' },
};
