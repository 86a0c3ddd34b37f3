import type { Connection } from '../../schemas/services/connection.js';
import { FILE_SYSTEM_KEYS } from '../../schemas/catalogue/registration-keys.js';
import { storletsSettings, type StorletsSettings } from '../../schemas/services/storlets.js';
import { retryPolicyOf } from '../open-store.js';
import type { Jar } from '../spark/jar-listing.js';
import { DEFAULT_RETRY, type RetryPolicy } from '../store/retry.js';
import { MAX_SINGLE_PUT } from '../store/store.js';
import { MIN_PART_SIZE, type UploadSettings } from './writing.js';

export interface FileSystemSettings extends UploadSettings {
  retry: RetryPolicy;
  /** How many objects are transferred at once. */
  transfers: number;
  /** A write creates the bucket if it is missing. */
  createBucket: boolean;
  /** A write that must not overwrite also asks the server to refuse it. */
  atomicWrite: boolean;
  /** `list` gives every file below a folder unless told otherwise. */
  flatListing: boolean;
  statusCacheSize: number;
  /** As `fs.stocator.temp.identifier`. */
  temporaryLayouts: string;
  /** A dataset inside another is committed only by its own `_SUCCESS`, as on Swift. */
  nestedDatasetsStandAlone: boolean;
  /** Every change is refused. */
  readOnly: boolean;
  /** The jar through which Spark would read this store. */
  jar?: Jar;
  storlets: StorletsSettings;
}

const MIB = 2 ** 20;
/** Hadoop's defaults, meant for a cluster's node, go up to 256. */
const MAX_TRANSFERS = 32;

export const DEFAULT_SETTINGS: FileSystemSettings = {
  retry: DEFAULT_RETRY,
  transfers: 10,
  createBucket: false,
  atomicWrite: false,
  flatListing: false,
  statusCacheSize: 2000,
  temporaryLayouts: FILE_SYSTEM_KEYS['temp.identifier'].default,
  nestedDatasetsStandAlone: false,
  readOnly: false,
  storlets: storletsSettings(),
  partSize: 8 * MIB,
  partThreshold: 2 ** 31 - 1,
  partsAtOnce: 4,
  streaming: true,
};

export function settingsOf(connection: Connection): FileSystemSettings {
  const { store, target, readOnly, storlets } = connection;
  const jar = {
    store,
    version: target.stocator,
    flat: connection.store === 'swift' || connection.settings['flat.list'],
    braces: connection.settings['glob.bracket.support'],
  };
  const shared = {
    ...DEFAULT_SETTINGS,
    readOnly,
    jar,
    storlets,
    retry: retryPolicyOf(connection),
    temporaryLayouts: connection.settings['temp.identifier'],
  };
  if (connection.store === 'swift') {
    const {
      'nonstreaming.upload': buffered,
      'buffer.dir': bufferDir,
      MaxPerRoute,
      MaxTotal,
    } = connection.settings;
    return {
      ...shared,
      transfers: Math.min(MaxPerRoute, MaxTotal, MAX_TRANSFERS),
      createBucket: true,
      statusCacheSize: 0,
      nestedDatasetsStandAlone: true,
      partSize: 16 * MIB,
      partThreshold: buffered ? MAX_SINGLE_PUT : 1024 * MIB,
      partsAtOnce: 3,
      streaming: !buffered,
      bufferDir,
    };
  }
  const { settings } = connection;
  const partSize = Math.min(Math.max(settings['multipart.size'], MIN_PART_SIZE), 2 ** 31 - 1);
  return {
    ...shared,
    transfers: Math.min(Math.max(settings['threads.max'], 2), MAX_TRANSFERS),
    createBucket: settings['create.bucket'],
    atomicWrite: settings['atomic.write'],
    flatListing: settings['flat.list'],
    statusCacheSize: settings['cache.size'],
    partSize,
    partThreshold: settings['fast.upload'] ? partSize : settings['multipart.threshold'],
    partsAtOnce: settings['fast.upload.active.blocks'],
    streaming: settings['fast.upload'],
  };
}
