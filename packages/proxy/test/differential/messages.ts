import fc from 'fast-check';

const oneOf = (...texts: string[]) => fc.constantFrom(...texts);
const mostly = (usual, odd) => fc.oneof({ weight: 12, arbitrary: usual }, { weight: 1, arbitrary: odd });
const bytes = (min: number, max: number, maxLength: number) =>
  fc.string({ unit: fc.integer({ min, max }).map((code) => String.fromCharCode(code)), maxLength });

const blanks = mostly(fc.constant(''), oneOf(' ', '\t', ' \t ', '\x0b', '\xa0'));
const casing = oneOf('toString', 'toLowerCase', 'toUpperCase');
const line = (name, value) =>
  fc
    .tuple(name, casing, mostly(oneOf(': '), oneOf(':', ':\t', ' : ', ':  ')), value, blanks)
    .map(([text, recase, colon, content, after]) => `${text[recase]()}${colon}${content}${after}\r\n`);

const CONNECTION = mostly(
  oneOf('keep-alive', 'close', 'Close', 'upgrade', 'Keep-Alive'),
  oneOf('close, x-hop', 'x-hop', 'keep-alive, close', 'content-length', 'date, trailer', 'closed', 'x close', ''),
);
const LENGTHS = oneOf('0', '3', '03', '+3', '-0', '3, 3', '0x3', '3e0', '', '3 3', '9'.repeat(15), '1'.repeat(21));
const CODINGS = oneOf('chunked', 'Chunked', 'gzip, chunked', 'chunked, chunked', 'identity', 'xchunked', '');
const ORDINARY = oneOf('Accept', 'Cookie', 'X-Hop', 'Hostname', 'Content-Lengths', 'Content_Length', 'Date', 'T');
const SPECIAL = oneOf('TE', 'Trailer', 'Keep-Alive', 'Upgrade', 'Expect', 'Proxy-Authorization', 'Host');
const FORWARDING = oneOf('X-Forwarded-For', 'X_Forwarded_Proto', 'X-Forwarded-Port', 'Forwarded', 'X-Real-IP');

const fields = fc.array(
  fc.oneof(
    { weight: 20, arbitrary: line(ORDINARY, mostly(bytes(0x20, 0x7e, 12), bytes(0, 0xff, 6))) },
    { weight: 4, arbitrary: line(FORWARDING, oneOf('192.0.2.1', 'https')) },
    { weight: 5, arbitrary: line(mostly(oneOf('Connection'), oneOf('Proxy-Connection')), CONNECTION) },
    { weight: 3, arbitrary: line(SPECIAL, oneOf('websocket', '100-continue', 'timeout=5', 'x')) },
    { weight: 1, arbitrary: line(oneOf('Content-Length'), LENGTHS) },
    { weight: 1, arbitrary: line(oneOf('Transfer-Encoding'), CODINGS) },
    { weight: 1, arbitrary: line(bytes(0x20, 0x80, 4), oneOf('x', 'a\r\n b')) },
  ),
  { maxLength: 4 },
);

const content = fc.oneof(bytes(0, 0xff, 20), oneOf('0\r\n\r\n', 'GET /smuggled HTTP/1.1\r\nHost: x\r\n\r\n'));
const extension = mostly(
  oneOf(''),
  oneOf(';a', ';a=b;c="d e"', ' ', ';', ';a="\\""', '; a', ';a=\n', ';=b', ';a="b"c'),
);
const chunk = fc.tuple(content, mostly(oneOf(''), oneOf('00')), extension);

/** A framing field, and the body that goes with it. */
const bodies = {
  none: fc.constant(['', '']),
  sized: content.chain((text) => fc.tuple(line(oneOf('Content-Length'), oneOf(`${text.length}`)), oneOf(text))),
  chunked: fc.tuple(
    line(oneOf('Transfer-Encoding'), oneOf('chunked')),
    fc
      .tuple(fc.array(chunk, { maxLength: 3 }), extension, mostly(fc.constant([]), fields))
      .map(([chunks, last, trailers]) => {
        const parts = chunks.map(
          ([text, zeros, more]) => text && `${zeros}${text.length.toString(16)}${more}\r\n${text}\r\n`,
        );
        return `${parts.join('')}0${last}\r\n${trailers.join('')}\r\n`;
      }),
  ),
};

const version = mostly(oneOf('1.1', '1.1', '1.0'), oneOf('2.0', '0.9', '1.2', '1', '1.10'));
const assemble = ([start, before, [framing, body], after]) =>
  `${start}\r\n${before.join('')}${framing}${after.join('')}\r\n${body}`;

const requestStart = fc
  .tuple(
    mostly(
      oneOf('GET', 'POST', 'HEAD', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'),
      oneOf('get', 'TRACE', 'CONNECT', 'GETS', ''),
    ),
    mostly(oneOf('/'), oneOf('*', 'http://site/', '', '//')),
    mostly(bytes(0x21, 0x7e, 12), bytes(0, 0xff, 4)),
    version,
  )
  .map(([method, root, path, number]) => `${method} ${root}${path} HTTP/${number}\r\nHost: site`);

const responseStart = fc
  .tuple(
    mostly(oneOf(''), oneOf('HTTP/1.1 100 Continue\r\n\r\n', 'HTTP/1.1 103 Hints\r\nLink: a\r\n\r\n', '\r\n')),
    version,
    mostly(oneOf('200', '200', '204', '304', '404', '500'), oneOf('099', '101', '102', '999', '20', '2000')),
    mostly(oneOf(' OK', ' Not Found', ' ', ''), bytes(0, 0xff, 4)),
  )
  .map(([interim, number, status, reason]) => `${interim}HTTP/${number} ${status}${reason}`);

const mutation = fc.tuple(
  fc.nat(),
  fc.nat(2),
  fc.oneof(oneOf('', '\r', '\n', '\r\n', ' ', '\t', '\0', ':', '0'), bytes(0, 0xff, 1)),
);

/** A message, perhaps with bytes replaced, and the pieces in which it arrives. */
const damagedAndSplit = (message) =>
  fc
    .tuple(
      message,
      fc.oneof(fc.constant([]), fc.array(mutation, { maxLength: 2 })),
      fc.array(fc.nat(), { maxLength: 5 }),
    )
    .map(([whole, mutations, cuts]) => {
      const text = mutations.reduce((sum, [place, removed, added]) => {
        const at = place % (sum.length + 1);
        return sum.slice(0, at) + added + sum.slice(at + removed);
      }, whole);
      const edges = [...new Set([0, ...cuts.map((cut) => cut % text.length), text.length])].sort((a, b) => a - b);
      return edges.slice(1).map((end, index) => text.slice(edges[index], end));
    });

const { none, sized, chunked } = bodies;
export const requests = damagedAndSplit(
  fc.tuple(requestStart, fields, mostly(fc.oneof(none, sized), chunked), fields).map(assemble),
);
export const responses = damagedAndSplit(
  fc.tuple(responseStart, fields, fc.oneof(none, sized, chunked), fields).map(assemble),
);
