import * as vscode from 'vscode';
import type { FileSystem } from '../connector/file-system/file-system.js';
import type { NetworkOptions } from '../connector/http/network.js';
import { loadScope, type ProjectDeployment } from '../schemas/deployment/scope.js';
import type { ServiceAddress } from '../schemas/protocol.js';
import { connectionOf, type Connection } from '../schemas/services/connection.js';
import { editorFiles } from './editor-files.js';
import { editorProxy } from './proxy.js';

export interface BucketAddress {
  service: ServiceAddress;
  bucket: string;
}

export interface Resolved {
  deployment: ProjectDeployment;
  connection: Connection;
  network: NetworkOptions;
}

export function serviceId({ scope, scheme, name }: ServiceAddress): string {
  return JSON.stringify([scope.folder, scope.overlay, scheme, name]);
}

export function requireTrust(): void {
  if (!vscode.workspace.isTrusted)
    throw new Error('Nothing connects in a workspace that is not trusted. Its files are still checked.');
}

/** The one way from the extension to a store. It reads the configuration anew each time, unsaved edits included. */
export class Connections implements vscode.Disposable {
  private readonly open = new Map<string, { settings: string; fs: Promise<FileSystem> }>();

  async resolve(service: ServiceAddress): Promise<Resolved> {
    requireTrust();
    const deployment = loadScope(service.scope, editorFiles(), { environment: process.env });
    const { networkOf } = await import('../connector/open.js');
    return {
      deployment,
      connection: connectionOf(deployment, service),
      network: { ...networkOf(deployment), proxyFor: editorProxy },
    };
  }

  /** With an empty bucket, it serves only to list and create buckets. */
  async fileSystem({ service, bucket }: BucketAddress): Promise<FileSystem> {
    const { connection, network } = await this.resolve(service);
    const id = serviceId(service) + bucket;
    const settings = JSON.stringify([
      connection.settings,
      connection.target,
      network.ca,
      vscode.workspace.getConfiguration('http'),
    ]);
    const { openBucket } = await import('../connector/open.js');
    const known = this.open.get(id);
    if (known?.settings === settings) return known.fs;
    // The one that this replaces is not closed: a transfer may be using it, and its idle sockets time out.
    const fs = openBucket(connection, bucket, network);
    this.open.set(id, { settings, fs });
    return fs;
  }

  dispose(): void {
    for (const { fs } of this.open.values()) fs.then((each) => each.close()).catch(() => {});
  }
}
