import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';

/** Writes one declaration file that imports only Node's own modules: the installed package has no dependencies. */
export async function bundleDeclarations(input, file) {
  const bundle = await rollup({
    input,
    external: /^node:/,
    plugins: [dts({ respectExternal: true, tsconfig: 'tsconfig.json', compilerOptions: { preserveSymlinks: false } })],
    onwarn(warning) {
      if (warning.code !== 'CIRCULAR_DEPENDENCY') throw new Error(warning.message);
    },
  });
  await bundle.write({ file, banner: '/// <reference types="node" />' });
}
