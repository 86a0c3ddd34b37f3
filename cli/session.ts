import { locate, networkOf, type Location } from '../connector/open.js';
import { readConfiguration, uriArgument } from './configuration.js';
import type { CommonOptions } from './options.js';
import { interruption } from './terminal.js';

export interface Session {
  open: (uri: string) => Promise<Location>;
  signal: AbortSignal;
}

/** Runs a command that talks to stores, and closes them afterwards. */
export async function withStores(
  options: CommonOptions,
  work: (session: Session) => Promise<void>,
): Promise<void> {
  const deployment = readConfiguration(options);
  const opened: Location[] = [];
  async function open(uri: string): Promise<Location> {
    uriArgument(uri);
    const location = await locate(deployment, uri, networkOf(deployment));
    opened.push(location);
    return location;
  }
  try {
    await work({ open, signal: interruption() });
  } finally {
    await Promise.all(opened.map(({ fs }) => fs.close()));
  }
}
