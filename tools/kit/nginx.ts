import { accepts, freePort } from './ports.ts';
import { start, until } from './processes.ts';
import { findProgram } from './requirements.ts';

/** Runs Debian's nginx in the site's folder, and resolves with its port. It ends with the site. */
export async function startNginx(site, httpBlock) {
  const port = await freePort();
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`);
  const config = site.write(
    'nginx/nginx.conf',
    `daemon off; master_process off; pid nginx.pid; error_log error.log warn;
     events { worker_connections 1024; }
     http { access_log off; ${temporary.join(' ')} ${httpBlock(port)} }`,
  );
  const args = ['-p', site.path('nginx'), '-e', 'error.log', '-c', config];
  const { child, output } = start(findProgram('nginx'), args, { env: site.env });
  await until(async () => child.exitCode !== null || (await accepts(port)), 'nginx to listen');
  if (child.exitCode !== null) throw new Error(`nginx did not start: ${output.stderr}${site.read('nginx/error.log')}`);
  return port;
}
