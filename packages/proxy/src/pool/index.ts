export type { Address, Connections, RoutingTable, Target } from '../routing/table.js';
export type { ProxySettings } from '../settings.js';
export { WorkerPool, type WorkerPoolOptions } from './worker-pool.js';
