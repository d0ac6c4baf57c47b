packages:
  - packages/*
  - apps/*
  - tools

# Their binaries come as optional dependencies, so their install scripts have nothing to do.
ignoredBuiltDependencies:
  - esbuild
  - nx

updateNotifier: false
