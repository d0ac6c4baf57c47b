export type { Alert, AlertKind } from './alert.js';
export { Alerter, type AlerterOptions, type AlerterStatus, type AlertSettings } from './alerter.js';
export type { Webhook } from './delivery/payloads.js';
export { sendTest, type TestResult } from './delivery/send-test.js';
export type { GateMemory } from './gate.js';
export type { ErrorRateRule } from './watch/error-rate.js';
export type { GuardedRelease } from './watch/failovers.js';
export { type Observation, Watcher } from './watch/watcher.js';
