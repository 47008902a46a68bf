import { markup } from '../../views/markup.ts';
import type { permissions as english } from '../english/permissions.ts';

export const permissions: typeof english = {
  basicAccess: '识别您的账号',
  inApi: (api) => markup`在 ${api} 中：`,
  apiAccess: '以您的名义使用该服务',
  scopes: {
    openid: '确认您的身份',
    profile: '查看您的姓名和个人资料',
    email: '查看您的邮箱地址',
    address: '查看您的通讯地址',
    phone: '查看您的电话号码',
    offline_access: '在您离线时保留访问权限',
    groups: '查看您所在的用户组',
    roles: '查看您拥有的角色',
  },
  claims: {
    name: '查看您的姓名',
    given_name: '查看您的名字',
    family_name: '查看您的姓氏',
    middle_name: '查看您的中间名',
    nickname: '查看您的昵称',
    preferred_username: '查看您的用户名',
    profile: '查看您的个人主页',
    picture: '查看您的头像',
    website: '查看您的网站',
    gender: '查看您的性别',
    birthdate: '查看您的出生日期',
    zoneinfo: '查看您的时区',
    locale: '查看您的语言和地区',
    updated_at: '查看您的个人资料的更新时间',
    email: '查看您的邮箱地址',
    email_verified: '查看您的邮箱地址是否已验证',
    address: '查看您的通讯地址',
    phone_number: '查看您的电话号码',
    phone_number_verified: '查看您的电话号码是否已验证',
  },
};
