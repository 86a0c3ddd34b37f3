import * as vscode from 'vscode';
import type { ServiceAddress } from '../schemas/protocol.js';
import type { BucketAddress } from './connections.js';

export const OBJECT_SCHEME = 'stocator';
/** The fragment of a URI that shows only the start of a large object. */
export const BEGINNING = 'beginning';

export interface ObjectAddress extends BucketAddress {
  key: string;
}

/** The URI that Spark would be given. */
export function sparkUri({ service, bucket, key }: ObjectAddress): string {
  return `${service.scheme}://${bucket}.${service.name}/${key}`;
}

/** The editor folds `..` and `//` in a path, so such names are escaped. */
export function toPathName(name: string): string {
  return /^(\.{0,2}$|%)/.test(name) ? `%${name}` : name;
}

/** `stocator:/bucket/key?service`. */
export function toEditorUri({
  service: { scope, scheme, name, store },
  bucket,
  key,
}: ObjectAddress): vscode.Uri {
  const path = `/${[bucket, ...(key === '' ? [] : key.split('/'))].map(toPathName).join('/')}`;
  return vscode.Uri.from({
    scheme: OBJECT_SCHEME,
    path,
    query: JSON.stringify({ scope, scheme, name, store }),
  });
}

export function fromEditorUri(uri: vscode.Uri): ObjectAddress {
  const [bucket = '', ...names] = uri.path
    .slice(1)
    .split('/')
    .map((part) => part.replace(/^%/, ''));
  try {
    return { service: JSON.parse(uri.query) as ServiceAddress, bucket, key: names.join('/') };
  } catch {
    throw vscode.FileSystemError.FileNotFound(uri);
  }
}
