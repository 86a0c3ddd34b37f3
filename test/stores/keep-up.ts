import { startRealServers } from './servers.js';

const { endpoints, stop } = await startRealServers();
console.log(`export STOCATOR_TEST_SERVERS='${JSON.stringify(endpoints)}'`);
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, stop);
