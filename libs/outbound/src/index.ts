export { OutboundError } from './outbound-error.ts';
export {
  createOutbound,
  type Outbound,
  type OutboundRequest,
  type OutboundResponse,
} from './outbound.ts';
export { lookUpTxt } from './txt-records.ts';
