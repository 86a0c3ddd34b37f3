import type { Judged } from '../../connector/datasets/view.js';
import type { DeploymentSummary, ServiceSummary } from '../../schemas/protocol.js';
import type { ObjectAddress } from '../object-uri.js';
import type { Listing } from './listing.js';

interface Base {
  /** Stable across refreshes, so that the view keeps what is expanded. */
  id: string;
  parent?: Node;
}

export interface DeploymentNode extends Base {
  kind: 'deployment';
  deployment: DeploymentSummary;
  children: ServiceNode[];
}

export interface ServiceNode extends Base {
  kind: 'service';
  service: ServiceSummary;
  children?: Promise<Node[]>;
}

/** A bucket, whose key is empty, or a folder, whose key ends in a slash. */
export interface FolderNode extends Base, ObjectAddress {
  kind: 'folder';
  listing?: Listing;
  /** Its name is that of an empty object too, as a dataset's is. */
  hasMarker?: boolean;
}

export interface ObjectNode extends Base, ObjectAddress {
  kind: 'object';
  judged: Judged;
}

export interface MoreNode extends Base {
  kind: 'more';
  parent: FolderNode;
}

export interface ErrorNode
  extends Base, Partial<Omit<ObjectAddress, 'service'>>, Pick<ObjectAddress, 'service'> {
  kind: 'error';
  message: string;
}

export type Node = DeploymentNode | ServiceNode | FolderNode | ObjectNode | MoreNode | ErrorNode;

export function folderNode(parent: Node, { service, bucket, key }: ObjectAddress): FolderNode {
  return { kind: 'folder', id: `${parent.id}\0${key || bucket}`, parent, service, bucket, key };
}

export function errorNode(parent: ServiceNode | FolderNode, error: unknown): ErrorNode {
  const { reason, message } = error as Error & { reason?: string };
  const place = parent.kind === 'folder' ? { bucket: parent.bucket, key: parent.key } : {};
  return {
    kind: 'error',
    id: `${parent.id}\0error`,
    parent,
    service: parent.service,
    ...place,
    message: reason ? reason.charAt(0).toUpperCase() + reason.slice(1) : message,
  };
}
