import { readdirSync } from 'node:fs';
import { readProc } from './processes.ts';

const TICKS_A_SECOND = 100;

export function memoryOf(pid) {
  const kibibytes = (name) => Number(new RegExp(`^${name}:\\s+(\\d+)`, 'm').exec(readProc(pid, 'smaps_rollup'))?.[1]);
  return { rssBytes: kibibytes('Rss') * 1024, pssBytes: kibibytes('Pss') * 1024 };
}

export function descriptorsOf(pid) {
  return readdirSync(`/proc/${pid}/fd`).length;
}

/** User and system time, of all its threads. */
export function cpuSecondsOf(pid) {
  const fields = readProc(pid, 'stat').split(') ').at(-1).split(' ');
  return (Number(fields[11]) + Number(fields[12])) / TICKS_A_SECOND;
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.ceil((sorted.length - 1) / 2)]) / 2;
}
