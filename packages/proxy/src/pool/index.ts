export { type Counters, type Metrics, sumCounters } from '../metrics/metrics.js';
export type {
  Address,
  Canary,
  Connections,
  Failover,
  Maintenance,
  RoutingTable,
  Target,
  TargetTraffic,
  Traffic,
} from '../routing/table.js';
export type { Balance, ProxySettings } from '../settings.js';
export { WorkerPool, type WorkerPoolOptions } from './worker-pool.js';
