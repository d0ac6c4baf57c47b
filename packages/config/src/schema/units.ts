const MILLISECONDS = { ms: 1, s: 1000, m: 60_000, min: 60_000, h: 3_600_000, d: 86_400_000 };
const SIZE_PREFIXES = 'kmgt';

export const DURATION_PATTERN = '^(\\d+|(\\d+(\\.\\d+)? ?(ms|s|min|m|h|d) ?)+)$';
export const SIZE_PATTERN = '^(\\d+ ?[Bb]?|\\d+(\\.\\d+)? ?[KMGTkmgt]([Ii]?[Bb])?)$';

export function parseDuration(text: string): number | undefined {
  const lower = text.toLowerCase();
  if (!new RegExp(DURATION_PATTERN).test(lower)) return undefined;
  let total = 0;
  for (const [, amount, unit = 'ms'] of lower.matchAll(/([\d.]+) ?([a-z]+)?/g)) {
    total += Number(amount) * MILLISECONDS[unit as keyof typeof MILLISECONDS];
  }
  return Math.round(total);
}

/** Units are powers of 1024 however they are spelled, as in pm2, systemd and Docker. */
export function parseSize(text: string): number | undefined {
  if (!new RegExp(SIZE_PATTERN).test(text)) return undefined;
  const prefix = /[kmgt]/.exec(text.toLowerCase());
  return Math.round(parseFloat(text) * 1024 ** (prefix ? SIZE_PREFIXES.indexOf(prefix[0]) + 1 : 0));
}
