export * from './client.js';
export { commands } from './commands.js';
export type { CallContext, Handlers, Service } from './server/conversation.js';
export { ControlServer } from './server/server.js';
