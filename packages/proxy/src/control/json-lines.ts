import type { Socket } from 'node:net';

const MAX_LINE_LENGTH = 1024 * 1024;

/** Reads one JSON object a line. Any other line is reported, and reading goes on with the next. */
export function readMessages(
  socket: Socket,
  onMessage: (message: object) => void,
  onBadLine: (problem: string) => void,
): void {
  let line = '';
  socket.setEncoding('utf8').on('data', (text: string) => {
    text.split('\n').forEach((piece, index) => {
      if (index > 0) {
        deliver(line);
        line = '';
      }
      if (line.length <= MAX_LINE_LENGTH) line += piece;
    });
  });

  function deliver(text: string): void {
    if (text.length > MAX_LINE_LENGTH) return onBadLine(`A message may have at most ${MAX_LINE_LENGTH} characters.`);
    const message = parse(text);
    if (typeof message === 'object' && message !== null) onMessage(message);
    else onBadLine('A message must be one JSON object on one line.');
  }
}

export function writeMessage(socket: Socket, message: object): void {
  if (socket.writable) socket.write(`${JSON.stringify(message)}\n`);
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
