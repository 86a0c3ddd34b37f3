/** `cos://bucket.service/path`, split as Stocator splits it. */
export interface StoreUri {
  scheme: string;
  bucket: string;
  /** Undefined when the host has no dot, which the jar refuses. */
  service: string | undefined;
  /** The object's key, literally: as in Hadoop's paths, `%`, `?` and `#` stand for themselves. */
  key: string;
}

/** The service that Stocator's manual promises for a host without one. */
export const DEFAULT_SERVICE = 'service';

export function parseStoreUri(text: string): StoreUri | undefined {
  const [, scheme, host, key = ''] = /^([a-z][a-z\d+.-]*):\/\/([^/]+)(?:\/(.*))?$/is.exec(text) ?? [];
  if (scheme === undefined || host === undefined) return undefined;
  const dot = host.lastIndexOf('.');
  if (dot <= 0 || dot === host.length - 1) return { scheme, bucket: host, service: undefined, key };
  return { scheme, bucket: host.slice(0, dot), service: host.slice(dot + 1), key };
}

export function formatStoreUri({ scheme, bucket, service, key }: StoreUri): string {
  return `${scheme}://${bucket}${service === undefined ? '' : `.${service}`}/${key}`;
}
