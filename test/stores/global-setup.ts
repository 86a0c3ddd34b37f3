import { realServers } from './servers.js';

export default async function (project) {
  const { endpoints, stop } = await realServers();
  project.provide('endpoints', endpoints);
  return stop;
}
