const counts = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const short = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });
const times = new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium' });

export const UNKNOWN = '–';

export const count = (value: number): string => counts.format(value);
export const compact = (value: number): string => short.format(value);
export const timeOfDay = (epochMs: number): string => times.format(epochMs);
export const megabytes = (bytes: number): string => `${count(bytes / 2 ** 20)} MB`;
export const plural = (amount: number, noun: string): string => `${count(amount)} ${noun}${amount === 1 ? '' : 's'}`;
export const milliseconds = (ms: number): string => (ms < 1000 ? `${compact(ms)} ms` : `${compact(ms / 1000)} s`);

export function duration(ms: number): string {
  const seconds = Math.max(0, Math.floor(ms / 1000));
  if (seconds < 120) return `${seconds} s`;
  if (seconds < 7200) return `${Math.floor(seconds / 60)} min`;
  return seconds < 172_800 ? `${Math.floor(seconds / 3600)} h` : `${Math.floor(seconds / 86_400)} days`;
}

/** Shows every second, as in 4:07. */
export function countdown(deadline: string, now: number): string {
  const left = Math.max(0, Math.ceil((Date.parse(deadline) - now) / 1000));
  const [hours, minutes, seconds] = [Math.floor(left / 3600), Math.floor(left / 60) % 60, left % 60];
  const pad = (value: number): string => String(value).padStart(2, '0');
  return hours > 0 ? `${hours}:${pad(minutes)}:${pad(seconds)}` : `${minutes}:${pad(seconds)}`;
}
