export { type AdminOptions, AdminServer } from './server.js';
