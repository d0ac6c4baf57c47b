export type { Counters, Metrics } from './metrics/metrics.js';
export { ReverseProxy } from './reverse-proxy.js';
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
} from './routing/table.js';
export type { Balance, ProxySettings } from './settings.js';
