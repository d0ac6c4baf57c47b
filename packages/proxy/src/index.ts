export { ReverseProxy } from './reverse-proxy.js';
export type { Address, Connections, RoutingTable, Target } from './routing/table.js';
export type { ProxySettings } from './settings.js';
