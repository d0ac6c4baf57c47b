packages:
  - packages/*
  - apps/*
  - tools

# Their binaries come as optional dependencies, so their install scripts have nothing to do.
ignoredBuiltDependencies:
  - esbuild
  - nx

updateNotifier: false

# The bundled plugin commands use the npm on the PATH.
overrides:
  '@oclif/plugin-plugins>npm': '-'
  '@oclif/plugin-plugins>yarn': '-'
