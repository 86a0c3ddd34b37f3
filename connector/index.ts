/// <reference types="node" preserve="true" />
export { cleanDataset, type CleanOptions, type Cleanup } from './datasets/clean.js';
export { startJob, type Attempt, type Job, type JobOptions, type PartOptions } from './datasets/job.js';
export type { Partition } from './datasets/partitions.js';
export { writeDataset } from './datasets/publish.js';
export { datasetStatus, type DatasetStatus } from './datasets/status.js';
export { StocatorError, type ErrorKind } from './errors.js';
export { FileSystem, type CreateOptions } from './file-system/file-system.js';
export type { ListOptions } from './file-system/listing.js';
export type { FileSystemSettings } from './file-system/settings.js';
export type { FileStatus } from './file-system/status.js';
export type { BulkOptions, Tally } from './file-system/tally.js';
export type { Content } from './file-system/writing.js';
export type { NetworkOptions } from './http/network.js';
export { openFileSystem, type OpenOptions } from './open.js';
export { Livy, type BatchRequest, type LivyServer } from './livy/livy.js';
export { follow, type Ending, type FollowOptions } from './livy/follow.js';
export type { Difference } from './spark/prediction.js';
export type {
  Cancellable,
  Download,
  GetOptions,
  ListOptions as StoreListOptions,
  ObjectInfo,
  Page,
  Payload,
  PutOptions,
  Store,
  Upload,
} from './store/store.js';
export { queryCsv, type CsvQuery, type CsvResult } from './storlets/query.js';
export { preview, type Preview, type PreviewOptions } from './tables/preview.js';
export type { Cell, Column } from './tables/table.js';
export { copy } from './transfer/copy.js';
export { download } from './transfer/download.js';
export type { DownloadOptions, TransferOptions } from './transfer/options.js';
export { upload } from './transfer/upload.js';
