import { thrown } from '../java/exception.js';
import { parseJavaUri } from '../java/uri.js';
import { parseException, type StartUp } from './start-up.js';

const MAX_INT = 2 ** 31 - 1;

/** `COSAPIClient.initiate`, in its order. */
export function startCos(start: StartUp): void {
  start.readAll('access.key', 'secret.key', 'session.token', 'iam.api.key', 'iam.token', 'iam.service.id');
  start.readAll('endpoint', 'create.bucket', 'v2.signer.type', 'input.policy', 'region.name');
  if (Number(start.read('cache.size')) < 0)
    start.rejectArgument('cache.size', 'maximum size must not be negative');
  start.read('failure.data.cleanup');
  const usesIam = isSet(start, 'iam.api.key') || isSet(start, 'iam.token');
  if (!usesIam) requireHmacKeys(start);
  startThreadPools(start);
  configureProxy(start, start.read('connection.ssl.enabled') === 'true');
  configureConnections(start);
  if (usesIam) start.readAll('iam.token.max.retry', 'iam.token.refresh');
  if (start.peek('iam.endpoint').from) start.read('iam.endpoint');
  start.read('path.style.access');
  createClient(start);
  start.readAll('block.size', 'buffer.dir', 'multipart.size', 'multipart.threshold', 'readahead.range');
  start.readAll('experimental.input.fadvise', 'paging.maximum', 'flat.list');
  start.readAll('multipart.purge', 'multipart.purge.age', 'multiobjectdelete.enable');
  if (start.read('fast.upload') === 'true') configureBlockUpload(start);
  start.read('atomic.write');
}

function isSet(start: StartUp, suffix: string): boolean {
  return start.settings.get(suffix)?.value !== undefined;
}

function requireHmacKeys(start: StartUp): void {
  const hasUnreadIamKey = ['iam.api.key', 'iam.token'].some((suffix) => start.peek(suffix).from);
  for (const word of ['Access', 'Secret']) {
    const suffix = `${word.toLowerCase()}.key`;
    if (isSet(start, suffix)) continue;
    const advice = `Add ${start.peek(suffix).key}: the standard build ignores IAM keys. Or use the -ibm-sdk build.`;
    const exception = parseException(`${word} KEY is empty. Please provide valid ${word.toLowerCase()} key`);
    start.lacks(suffix, exception, hasUnreadIamKey ? { advice, dependsOn: 'stocator' } : {});
  }
}

function startThreadPools(start: StartUp): void {
  if (Number(start.read('threads.max')) < 2) start.adjust('threads.max', '2');
  start.read('max.total.tasks');
  const keepAlive = Number(start.read('threads.keepalivetime'));
  if (keepAlive <= 0) {
    start.rejectArgument(
      'threads.keepalivetime',
      keepAlive < 0 ? '' : 'Core threads must have nonzero keep alive times',
    );
  }
}

function configureProxy(start: StartUp, secure: boolean): void {
  const conflict = (present: string, absent: string, message: string) => {
    const { from, key } = start.peek(present);
    const missing = start.peek(absent).key;
    const advice = `${key} needs ${missing}. Add that, or remove this.`;
    start.failures.push({
      ...thrown('IllegalArgumentException', `Proxy error: ${message}`),
      cause: 'proxy',
      key,
      from,
      advice,
    });
  };
  const host = start.read('proxy.host');
  const hasPort = Number(start.read('proxy.port') ?? -1) >= 0;
  if (!host) {
    if (hasPort) conflict('proxy.port', 'proxy.host', '.proxy.port set without .proxy.host');
    start.settings.delete('proxy.host');
    start.settings.delete('proxy.port');
    return;
  }
  if (!hasPort) start.adjust('proxy.port', secure ? '443' : '80');
  const [user, password] = [start.read('proxy.username'), start.read('proxy.password')];
  const unpaired = '.proxy.username or .proxy.password set without the other.';
  if (user !== undefined && password === undefined) conflict('proxy.username', 'proxy.password', unpaired);
  if (user === undefined && password !== undefined) conflict('proxy.password', 'proxy.username', unpaired);
  start.readAll('proxy.domain', 'proxy.workstation');
}

function configureConnections(start: StartUp): void {
  start.readAll('connection.maximum', 'client.execution.timeout');
  if (Number(start.read('attempts.maximum')) < 0) {
    start.rejectArgument('attempts.maximum', 'maxErrorRetry should be non-negative');
  }
  start.readAll('connection.establish.timeout', 'connection.timeout', 'request.timeout');
  start.readAll('socket.send.buffer', 'socket.recv.buffer', 'signing-algorithm', 'user.agent.prefix');
}

function createClient(start: StartUp): void {
  const valueOf = (suffix: string) => start.settings.get(suffix)?.value;
  if (Number(valueOf('connection.maximum')) <= 0) {
    start.rejectArgument('connection.maximum', 'Max per route value may not be negative or zero');
  }
  const signer = valueOf('v2.signer.type') === 'true' ? undefined : valueOf('signing-algorithm');
  if (signer && !start.peek('signing-algorithm').definition.type.choices?.includes(signer)) {
    start.rejectArgument('signing-algorithm', `unknown signer type: ${signer}`);
  }
  const endpoint = valueOf('endpoint');
  if (endpoint === undefined) return;
  const protocol = valueOf('connection.ssl.enabled') === 'true' ? 'https' : 'http';
  const address = endpoint.includes('://') ? endpoint : `${protocol}://${endpoint}`;
  const uri = parseJavaUri(address);
  if ('exception' in uri) start.reject('endpoint', uri);
  else if (uri.host === undefined)
    start.rejectArgument('endpoint', `Endpoint does not contain a valid host name: ${address}`);
}

function configureBlockUpload(start: StartUp): void {
  const buffer = start.read('fast.upload.buffer');
  if (Number(start.peek('multipart.size').value) > MAX_INT) start.adjust('multipart.size', String(MAX_INT));
  if (buffer !== 'disk' && buffer !== 'array') {
    start.rejectArgument('fast.upload.buffer', `Unsupported block buffer "${buffer}"`);
  }
  start.read('fast.upload.active.blocks');
}
