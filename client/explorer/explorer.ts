import * as vscode from 'vscode';
import type { ServiceSummary } from '../../schemas/protocol.js';
import { serviceId, type Connections } from '../connections.js';
import type { Server } from '../language-client.js';
import { toItem } from './items.js';
import { Listing } from './listing.js';
import {
  errorNode,
  folderNode,
  type DeploymentNode,
  type MoreNode,
  type Node,
  type ServiceNode,
} from './nodes.js';

const SETTLING_TIME = 300;

/** The tree of deployments, services, buckets, folders and objects. Only expanding a node connects. */
export class Explorer implements vscode.TreeDataProvider<Node>, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<Node | undefined>();
  readonly onDidChangeTreeData = this.changes.event;
  private roots?: Promise<DeploymentNode[]>;
  private services = new Map<string, ServiceNode>();
  private settling?: NodeJS.Timeout;

  constructor(
    private readonly server: Server,
    private readonly connections: Connections,
  ) {
    server.onDidChangeDeployments(() => {
      clearTimeout(this.settling);
      this.settling = setTimeout(() => this.reloadDeployments(), SETTLING_TIME);
    });
  }

  getTreeItem = toItem;

  getParent(node: Node): Node | undefined {
    return node.parent;
  }

  async getChildren(node?: Node): Promise<Node[]> {
    switch (node?.kind) {
      case undefined:
        return (this.roots ??= this.loadDeployments());
      case 'deployment':
        return node.children;
      case 'service':
        return (node.children ??= this.loadBuckets(node));
      case 'folder':
        return (node.listing ??= new Listing(node, this.connections)).children();
      default:
        return [];
    }
  }

  async loadMore({ parent }: MoreNode): Promise<void> {
    await parent.listing?.loadMore();
    this.changes.fire(parent);
  }

  /** Lists a node again, or everything that is expanded. */
  refresh(node?: Node): void {
    if (node?.kind === 'service') node.children = undefined;
    else if (node?.kind === 'folder') node.listing = undefined;
    else if (node?.parent) return this.refresh(node.parent);
    else {
      this.services.clear();
      return this.reloadDeployments();
    }
    this.changes.fire(node);
  }

  dispose(): void {
    clearTimeout(this.settling);
    this.changes.dispose();
  }

  private reloadDeployments(): void {
    this.roots = undefined;
    this.changes.fire(undefined);
  }

  private async loadDeployments(): Promise<DeploymentNode[]> {
    const deployments = await this.server.request('stocator/deployments', {});
    const before = this.services;
    this.services = new Map();
    return deployments.map((deployment) => {
      const parent: DeploymentNode = {
        kind: 'deployment',
        id: JSON.stringify(deployment.scope),
        deployment,
        children: [],
      };
      parent.children = deployment.services.map((service) => {
        // An edited service gets a new id and so collapses. Staying open would send its keys to each half-typed host.
        const id = serviceId(service) + service.revision;
        const known = before.get(id);
        const hasSameBuckets = known?.service.buckets.join() === service.buckets.join();
        const node = Object.assign(known ?? { kind: 'service' as const, id }, {
          parent,
          service,
          children: hasSameBuckets ? known?.children : undefined,
        });
        this.services.set(id, node);
        return node;
      });
      return parent;
    });
  }

  private async loadBuckets(node: ServiceNode): Promise<Node[]> {
    const service: ServiceSummary = node.service;
    const buckets = (names: string[]) =>
      [...new Set([...names, ...service.buckets])]
        .sort()
        .map((bucket) => folderNode(node, { service, bucket, key: '' }));
    try {
      const { store } = await this.connections.fileSystem({ service, bucket: '' });
      return buckets(await store.listBuckets({}));
    } catch (error) {
      return [errorNode(node, error), ...buckets([])];
    }
  }
}
