import { Socket } from 'node:net';

type Done = (error?: Error | null) => void;

/**
 * A connection to an app. An app may answer an upload early, with 413 say, and close. Node destroys a socket on a
 * failed write, and that unread answer with it. So failed writes are ignored here: reading reports the end as well.
 */
export class UpstreamSocket extends Socket {
  constructor() {
    super();
    // Node writes some heads without naming an encoding, and UTF-8 would change their bytes.
    this.setDefaultEncoding('latin1');
    this.on('error', ignore);
  }

  override _write(chunk: unknown, encoding: BufferEncoding, done: Done): void {
    super._write(chunk, encoding, () => done());
  }

  override _writev(chunks: { chunk: unknown; encoding: BufferEncoding }[], done: Done): void {
    super._writev?.(chunks, () => done());
  }
}

// Every error is followed by 'close', which is what the socket's users act on.
function ignore(): void {}
