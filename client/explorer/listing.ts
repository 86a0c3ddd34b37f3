import type { JudgedPage } from '../../connector/datasets/view.js';
import { compareKeys, withoutSlash } from '../../connector/file-system/keys.js';
import type { Connections } from '../connections.js';
import { errorNode, folderNode, type FolderNode, type Node, type ObjectNode } from './nodes.js';

/** What has been listed of one folder. Each further page costs one request. */
export class Listing {
  private readonly folders: FolderNode[] = [];
  private objects: ObjectNode[] = [];
  private pages?: AsyncIterator<JudgedPage, undefined>;
  private tail: Node[] = [];
  private loading: Promise<void>;

  constructor(
    private readonly node: FolderNode,
    private readonly connections: Connections,
  ) {
    this.loading = this.load();
  }

  async children(): Promise<Node[]> {
    await this.loading;
    return [
      ...this.folders.toSorted((a, b) => compareKeys(withoutSlash(a.key), withoutSlash(b.key))),
      ...this.objects,
      ...this.tail,
    ];
  }

  loadMore(): Promise<void> {
    return (this.loading = this.loading.then(() =>
      this.tail[0]?.kind === 'more' ? this.load() : undefined,
    ));
  }

  private async load(): Promise<void> {
    const { node } = this;
    try {
      this.pages ??= (await this.connections.fileSystem(node)).judged(node.key, { shallow: true });
      const { value: page } = await this.pages.next();
      if (page) this.add(page);
      this.tail = !page || page.isLast ? [] : [{ kind: 'more', id: `${node.id}\0more`, parent: node }];
    } catch (error) {
      this.tail = [errorNode(node, error)];
    }
  }

  private add({ folders, objects }: JudgedPage): void {
    const { node } = this;
    const { service, bucket } = node;
    this.folders.push(...folders.map((key) => folderNode(node, { service, bucket, key })));
    for (const judged of objects) {
      const { key } = judged.object;
      if (judged.role !== 'folder')
        this.objects.push({
          kind: 'object',
          id: `${node.id}\0${key}`,
          parent: node,
          service,
          bucket,
          key,
          judged,
        });
    }
    // A marker and its folder are one thing.
    const byName = new Map(this.folders.map((folder) => [withoutSlash(folder.key), folder]));
    this.objects = this.objects.filter(({ key, judged }) => {
      const folder = judged.object.size === 0 ? byName.get(key) : undefined;
      if (folder) folder.hasMarker = true;
      return !folder;
    });
  }
}
