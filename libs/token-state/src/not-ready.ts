import { UnavailableError } from '@grantlog/runtime';

export class NotReadyError extends UnavailableError {
  constructor() {
    super('Token state is not ready: the projection has yet to catch up');
  }
}
