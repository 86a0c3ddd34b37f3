export { diagnose, type DoctorOptions } from './doctor/doctor.js';
export type { Report, Step } from './doctor/report.js';
export { StocatorError, type ErrorKind } from './errors.js';
export { FileSystem, type CreateOptions } from './file-system/file-system.js';
export type { ListOptions } from './file-system/listing.js';
export type { BulkOptions, Tally } from './file-system/moving.js';
export type { FileSystemSettings } from './file-system/settings.js';
export type { FileStatus } from './file-system/status.js';
export type { Content } from './file-system/writing.js';
export type { NetworkOptions } from './http/network.js';
export { openFileSystem, type OpenOptions } from './open.js';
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
