export type ProxyErrorCode = 'INVALID_SETTING' | 'INVALID_TABLE' | 'PROXY_CLOSED' | 'POOL_DETACHED' | 'WORKER_FAILED';

export class ProxyError extends Error {
  override readonly name = 'ProxyError';
  readonly code: ProxyErrorCode;

  constructor(code: ProxyErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}
