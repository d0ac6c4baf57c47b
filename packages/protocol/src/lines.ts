const NEWLINE = 0x0a;

/** Cuts a byte stream into lines. One that is too long is reported once and skipped, never held in memory. */
export class LineSplitter {
  #parts: Buffer[] = [];
  #length = 0;

  constructor(
    private readonly maxBytes: number,
    private readonly onLine: (line: string) => void,
    private readonly onTooLong: () => void,
  ) {}

  push(chunk: Buffer): void {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end !== -1; end = chunk.indexOf(NEWLINE, start)) {
      this.#add(chunk.subarray(start, end));
      this.flush();
      start = end + 1;
    }
    this.#add(chunk.subarray(start));
  }

  /** Ends the present line, as the end of the stream does. */
  flush(): void {
    const line = Buffer.concat(this.#parts).toString().trim();
    this.#parts = [];
    this.#length = 0;
    if (line) this.onLine(line);
  }

  #add(part: Buffer): void {
    if (this.#length > this.maxBytes) return;
    this.#length += part.length;
    this.#parts.push(part);
    if (this.#length <= this.maxBytes) return;
    this.#parts = [];
    this.onTooLong();
  }
}
