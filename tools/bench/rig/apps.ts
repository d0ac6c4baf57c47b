// The cheapest app for each kind of answer, so that the proxy is what limits a round.
import { serveHaproxy, serveNginx } from './servers.ts';
import { programPath, serve } from './sites.ts';

export const KILOBYTE = '0123456789abcdef'.repeat(64);
export const MEGABYTE = KILOBYTE.repeat(1024);

const FORWARDED = ['for', 'proto', 'host', 'port'];

function nginxApp(site, port, connections, answer) {
  const forwarded = FORWARDED.map((name) => `$http_x_forwarded_${name}`).join(' ');
  return serveNginx(site, port, connections, {
    server: `default_type text/html; location / { ${answer} } location = /forwarded { return 200 "${forwarded} $connection_requests"; }`,
  });
}

/**
 * Each takes a site, a port and a number of connections. Over HTTP, /forwarded shows the four X-Forwarded-* headers,
 * and then a number that is 1 only for a connection's first request.
 */
export const APPS = {
  page: (...where) => nginxApp(...where, `return 200 ${KILOBYTE};`),
  // A filter that may change the body makes nginx drop Content-Length.
  chunkedPage: (...where) => nginxApp(...where, `ssi on; return 200 ${KILOBYTE};`),
  file(site, ...where) {
    site.write('public/file', MEGABYTE);
    const answer = `root ${site.path('public')}; sendfile on; open_file_cache max=4; try_files /file =404;`;
    return nginxApp(site, ...where, answer);
  },
  // nginx would answer before the body has arrived, which makes a proxy give up the connection.
  form(...where) {
    const forwarded = FORWARDED.map((name) => `%[req.hdr(x-forwarded-${name})]`).join(' ');
    return serveHaproxy(...where, [
      'option http-buffer-request',
      `http-request return content-type text/html lf-string "${forwarded} %[http_first_req,not,add(1)]" if { path /forwarded }`,
      `http-request return content-type text/html string ${KILOBYTE}`,
    ]);
  },
  echo: (site, port) => serve(site, port, [process.execPath, programPath('echo-server.mjs')], { PORT: port }),
};
