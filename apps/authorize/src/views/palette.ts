export { contrast, paletteOf, SURFACES } from '@grantlog/tenancy';
