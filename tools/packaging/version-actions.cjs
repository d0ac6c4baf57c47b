// nx looks for @nx/js at the root. It is kept in tools, because an install from git fetches the root's packages twice.
module.exports = require('@nx/js/src/release/version-actions');
