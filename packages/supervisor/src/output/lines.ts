import { MAX_LINE_BYTES } from './limits.js';

const NEWLINE = 0x0a;

/** Cuts off whole lines, and with `flush` an unfinished one too. Bytes that are not UTF-8 become U+FFFD. */
export function splitLines(bytes: Buffer, maxLines: number, flush: boolean): { lines: string[]; used: number } {
  const lines: string[] = [];
  let used = 0;
  while (used < bytes.length && lines.length < maxLines) {
    const newline = bytes.indexOf(NEWLINE, used);
    const isWhole = newline !== -1 && newline - used <= MAX_LINE_BYTES;
    const isTooLong = !isWhole && bytes.length - used > MAX_LINE_BYTES;
    if (!isWhole && !isTooLong && !flush) break;
    const end = isWhole ? newline : isTooLong ? startOfCharacter(bytes, used + MAX_LINE_BYTES) : bytes.length;
    const line = bytes.toString('utf8', used, end);
    lines.push(line.endsWith('\r') ? line.slice(0, -1) : line);
    used = isWhole ? end + 1 : end;
  }
  return { lines, used };
}

function startOfCharacter(bytes: Buffer, position: number): number {
  for (let start = position; start > position - 4; start--) {
    if ((bytes.readUInt8(start) & 0xc0) !== 0x80) return start;
  }
  return position;
}
