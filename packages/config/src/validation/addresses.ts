import { isIP } from 'node:net';

/** An address, or a CIDR range. */
export function isAddressRange(entry: string): boolean {
  const [, address = '', prefix = 0] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(entry) ?? [];
  return isIP(address) !== 0 && Number(prefix) <= (isIP(address) === 6 ? 128 : 32);
}
