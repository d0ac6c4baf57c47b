import { askBroker } from './ask-broker.mjs';

setInterval(() => askBroker('add/exports', 'hourly report'), 60 * 60 * 1000);
