export type { Counters, Latency, Reading } from './counters.js';
export { HealthCheck, type HealthReport, type HealthSubject } from './health-check.js';
export { percentileOf } from './percentile.js';
export { type Exposed, toPrometheus } from './prometheus.js';
export { type Sample, Timeline } from './timeline.js';
export { type Measurement, UsageMeter, type UsageReading } from './usage-meter.js';
