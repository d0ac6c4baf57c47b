import { BlockList, isIP } from 'node:net';
import { ProxyError } from '../proxy-error.js';

export class TrustedPeers {
  readonly #ranges = new BlockList();
  #last: { address: string; trusted: boolean } | undefined;

  constructor(entries: string[]) {
    if (!Array.isArray(entries))
      throw new ProxyError('INVALID_SETTING', 'trustedProxies is not a list. Give one such as ["10.0.0.0/8"].');
    for (const entry of entries) {
      const [, address = '', prefix] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(entry) ?? [];
      const bits = isIP(address) === 6 ? 128 : 32;
      if (isIP(address) === 0 || Number(prefix ?? bits) > bits) {
        throw new ProxyError(
          'INVALID_SETTING',
          `trustedProxies holds ${JSON.stringify(entry)}. Give an IP address, or a range such as "10.0.0.0/8".`,
        );
      }
      this.#ranges.addSubnet(address, Number(prefix ?? bits), familyOf(address));
    }
  }

  has(address: string): boolean {
    // A check costs microseconds, and behind a front server every connection comes from the same address.
    if (this.#last?.address !== address)
      this.#last = { address, trusted: this.#ranges.check(address, familyOf(address)) };
    return this.#last.trusted;
  }
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return address.includes(':') ? 'ipv6' : 'ipv4';
}
