import { ProxyError } from '../proxy-error.js';

export type Address = { host: string; port: number } | { path: string };

export interface Target {
  id: string;
  address: Address;
  /** The target is restarting: it gets nothing, and requests wait for it. */
  down?: boolean;
}

export interface RoutingTable {
  version: number;
  targets: Target[];
}

/** What is open, by target id. */
export type Connections = Record<string, { http: number; websocket: number }>;

/** Checks a table in full before any of it is used. Unknown fields are allowed, for later versions. */
export function assertTable(table: unknown): asserts table is RoutingTable {
  const { version, targets } = (table ?? {}) as Partial<RoutingTable>;
  if (typeof version !== 'number' || Number.isNaN(version) || !Array.isArray(targets)) {
    throw new ProxyError('INVALID_TABLE', 'A routing table needs a numeric "version" and an array of "targets".');
  }
  const ids = new Set<string>();
  for (const target of targets as (Partial<Target> | null)[]) {
    if (typeof target?.id !== 'string' || ids.has(target.id)) {
      throw new ProxyError(
        'INVALID_TABLE',
        `The target id ${JSON.stringify(target?.id)} is unusable. Give each target its own string.`,
      );
    }
    if (!isAddress(target.address)) {
      throw new ProxyError(
        'INVALID_TABLE',
        `The target ${JSON.stringify(target.id)} has no usable address. Give { host, port (1 to 65535) } or { path }.`,
      );
    }
    ids.add(target.id);
  }
}

export function sameAddress(a: Address, b: Address): boolean {
  if ('path' in a) return 'path' in b && a.path === b.path;
  return !('path' in b) && a.host === b.host && a.port === b.port;
}

function isAddress(address: Address | undefined): boolean {
  if (typeof address !== 'object' || address === null) return false;
  if ('path' in address) return isName(address.path);
  return isName(address.host) && Number.isInteger(address.port) && address.port > 0 && address.port < 65_536;
}

function isName(value: unknown): boolean {
  return typeof value === 'string' && value !== '' && !value.includes('\0');
}
