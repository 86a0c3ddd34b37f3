import type { StoreKind } from '../catalogue/registration-keys.js';
import type { Failure } from '../services/failure.js';

/** An exception that Stocator's users meet. `$1` in a text is the pattern's group, which must never be able to hold a secret. */
export interface Symptom {
  name: string;
  pattern: RegExp;
  cause: string;
  fix: string;
  /** Other programs throw it too, so it counts only near a sign of Stocator. */
  isCommon?: true;
  /** It is left out where this more telling one is found. */
  unless?: string[];
  store?: StoreKind;
  /** The start-up failure that would show it in a deployment. */
  failure?: Failure['cause'];
  /** The key to look at otherwise. */
  suffix?: string;
}

type Details = Omit<Symptom, 'name' | 'pattern' | 'cause' | 'fix'>;

const symptom = (
  name: string,
  pattern: RegExp,
  cause: string,
  fix: string,
  details: Details = {},
): Symptom => ({ name, pattern, cause, fix, ...details });
const near = (details: Details = {}): Details => ({ isCommon: true, ...details });
const missingClass = (name: string) =>
  new RegExp(`(?:NoClassDefFoundError|ClassNotFoundException): (?:${name.replaceAll('.', '[./]')})`);
const JARS = 'in spark.jars, or on the class path of the driver and the executors.';

const STARTING: Symptom[] = [
  symptom(
    'unregistered-scheme',
    /No FileSystem for scheme:? "?(cos|swift2d|s3d)\b/,
    'Hadoop does not know $1://: the registration keys are missing, or are set where this library does not look.',
    'Set fs.$1.impl to com.ibm.stocator.fs.ObjectStoreFileSystem, with spark.hadoop. in front in a Spark configuration.',
    { failure: 'unregistered' },
  ),
  symptom(
    'no-object-store',
    /No object store for: (\w{1,20})/,
    'Stocator has no client for $1://.',
    'Name $1 in fs.stocator.scheme.list, and set fs.stocator.$1.scheme to $1.',
    { failure: 'unregistered' },
  ),
  symptom(
    'wrong-swift-scheme',
    /SwiftNativeFileSystem not found/,
    "A swift:// URI went to Hadoop's own driver, which is not installed.",
    'Write swift2d://, or set fs.swift.impl to Stocator. If you have, check that the file is named core-site.xml and is well-formed.',
    { failure: 'unreadable' },
  ),
  symptom(
    'unprepared-delta',
    /No AbstractFileSystem configured for scheme: cos/,
    "Delta Lake's default log store does not work on cos://.",
    'Set spark.delta.logStore.cos.impl to io.delta.storage.IBMCOSLogStore, and fs.cos.atomic.write to true.',
  ),
  symptom(
    'no-access-key',
    /Access KEY is empty/,
    "The jar found no access key for the URI's service: it has none, its name differs (letter case counts), or it has IAM keys and the jar is the standard build.",
    'Set fs.cos.<service>.access.key, or use the -ibm-sdk build for IAM.',
    { store: 'cos', failure: 'missing-key' },
  ),
  symptom(
    'no-secret-key',
    /Secret KEY is empty/,
    "The jar found no secret key for the URI's service.",
    'Set fs.cos.<service>.secret.key.',
    { store: 'cos', failure: 'missing-key' },
  ),
  symptom(
    'missing-swift-key',
    /Missing mandatory configuration: \.([a-z.]{3,20}[a-z])/,
    "The jar found no $1 for the URI's service. On executors, keys that were set at run time may not have arrived.",
    'Set fs.swift2d.service.<service>.$1, before the session starts.',
    { store: 'swift', failure: 'missing-key' },
  ),
  symptom(
    'missing-tenant',
    /NullPointerException[^]{0,600}?swift\.ConfigurationHandler\.initialize/,
    "Up to 1.0.38, keystoneV3 needs the project's id.",
    'Set fs.swift2d.service.<service>.tenant.',
    { store: 'swift', failure: 'missing-key' },
  ),
  symptom(
    'no-service',
    /hostname '[^']*' must be in the form container\.service/,
    'The URI names no service, and there is no default one.',
    'Write it as cos://bucket.service/ or swift2d://container.service/.',
  ),
  symptom(
    'success-marker-disabled',
    /marksuccessfuljobs should be enabled/,
    'Stocator commits by _SUCCESS, which is switched off.',
    'Remove mapreduce.fileoutputcommitter.marksuccessfuljobs=false.',
    { failure: 'no-success-marker' },
  ),
  symptom(
    'hadoop-timeouts',
    /NumberFormatException: For input string: "(30s|200s)"/,
    "From 3.4, Hadoop's own fs.s3a timeouts have a unit ($1), and Stocator reads them as numbers.",
    'Set fs.cos.connection.establish.timeout to 30000 and fs.cos.connection.timeout to 200000.',
    { store: 'cos', failure: 'bad-value' },
  ),
  symptom(
    'bad-number',
    /NumberFormatException: For input string: "(\d{1,10}(?:[.*]\d{1,5})? ?[a-zA-Z]{0,3})"/,
    'Stocator takes numbers without units, and a key has $1.',
    'Find the fs.cos, fs.s3a or fs.stocator key with that value, and write a plain number.',
    near({ failure: 'bad-value', unless: ['hadoop-timeouts'] }),
  ),
  symptom(
    'incomplete-proxy',
    /Proxy error: fs\./,
    'A proxy has a port without a host, or a user without a password.',
    'Set both, or neither.',
    near({ failure: 'proxy' }),
  ),
];

const CLASS_PATH: Symptom[] = [
  symptom(
    'no-stocator-jar',
    /ObjectStoreFileSystem not found|ClassNotFoundException: com\.ibm\.stocator/,
    "Stocator's jar is missing, or only the driver has it.",
    `Name it ${JARS}`,
  ),
  symptom(
    'no-aws-sdk',
    missingClass('com.amazonaws.|com.ibm.cloud.objectstorage.'),
    'The jar came without its SDK.',
    `Name aws-java-sdk-core and aws-java-sdk-s3 (IBM's SDK for the -ibm-sdk build) ${JARS}`,
    near(),
  ),
  symptom(
    'no-joss',
    missingClass('org.javaswift.joss.'),
    'The jar came without JOSS, its Swift client.',
    `Name org.javaswift:joss ${JARS}`,
  ),
  symptom(
    'no-jackson',
    missingClass('org.codehaus.jackson.'),
    'JOSS needs Jackson 1, which Spark 4 no longer has.',
    `Name jackson-core-asl and jackson-mapper-asl ${JARS}`,
    near(),
  ),
  symptom(
    'no-json-simple',
    missingClass('org.json.simple.'),
    "Stocator's keystoneV3 login needs json-simple.",
    `Name it ${JARS}`,
    near(),
  ),
  symptom(
    'old-guava',
    missingClass('com.google.common.net.UrlEscapers'),
    "This build of Stocator has no Guava of its own, and Spark's is too old.",
    'Use the shaded jar, or put Guava 27 or later on spark.driver.extraClassPath and spark.executor.extraClassPath.',
    near(),
  ),
  symptom(
    'version-clash',
    /NoSuch(?:Method|Field)Error: [^\n]{0,80}?(org[./]apache[./]http|com[./]google[./]common|com[./]fasterxml[./]jackson)/,
    'Two versions of $1 are on the class path, and the older one wins.',
    "Use Stocator's jar-with-dependencies, or put the newer version first.",
    near(),
  ),
];

const CONNECTING: Symptom[] = [
  symptom(
    'iam-refused',
    /Token retrieval from IAM service failed/,
    'IAM gave no token: the API key is wrong, or the IAM endpoint is.',
    'Check iam.api.key and iam.endpoint.',
    { store: 'cos', suffix: 'iam.api.key' },
  ),
  symptom(
    'skewed-clock',
    /RequestTimeTooSkewed/,
    "A node's clock is more than 15 minutes from the server's.",
    "Set the cluster's clocks.",
    near(),
  ),
  symptom(
    'unknown-access-key',
    /Error Code: InvalidAccessKeyId/,
    'The server does not know the access key.',
    'Check access.key.',
    near({ store: 'cos', suffix: 'access.key' }),
  ),
  symptom(
    'wrong-secret',
    /Error Code: SignatureDoesNotMatch/,
    'The secret key is wrong.',
    'Check secret.key.',
    near({ store: 'cos', suffix: 'secret.key' }),
  ),
  symptom(
    'forbidden',
    /Status Code: 403/,
    'The server refused the request, and does not say why: a wrong secret key, an unknown access key, a missing permission, or an IAM token that has expired.',
    'Run the doctor on the URI, which tells them apart.',
    near({
      store: 'cos',
      suffix: 'secret.key',
      unless: ['skewed-clock', 'unknown-access-key', 'wrong-secret'],
    }),
  ),
  symptom(
    'no-bucket',
    /Error Code: NoSuchBucket/,
    'The bucket does not exist at this endpoint. If a change had no effect, the service is set twice, or Hadoop has cached its file system.',
    "Check the bucket's name, and that the endpoint is its location's.",
    near({ store: 'cos', suffix: 'endpoint' }),
  ),
  symptom(
    'unknown-region',
    /No endpoint for region|Target host is not specified/,
    "The region is not in Keystone's catalog; letter case counts.",
    'Run the doctor, which lists the regions.',
    near({ store: 'swift', suffix: 'region' }),
  ),
  symptom(
    'no-default-project',
    /NullPointerException[^]{0,400}?(?:JsonNode\.iterator|KeystoneV3Access)/,
    'The Keystone user has no default project, and from 1.1.0 Stocator asks for none.',
    'Have one set: openstack user set --project.',
    near({ store: 'swift', suffix: 'username' }),
  ),
  symptom(
    'v1-login-refused',
    /auth url: \S*\/v1\.0\s[^]{0,8000}?Status code: 401/,
    'The v1 login was refused: the key is wrong, or the method is swiftauth, which from 1.1.0 sends the wrong user.',
    'Set auth.method to basic and username to account:user, and check the password.',
    { store: 'swift', suffix: 'auth.method' },
  ),
  symptom(
    'swift-login-refused',
    /Failed to create an account model[^]{0,8000}?Status code: 401/,
    "The login was refused: the password is wrong, or the user is named the wrong way (keystoneV3 wants the user's name from 1.1.0, and the id before).",
    'Check password and username. The doctor tells them apart.',
    { store: 'swift', suffix: 'password', unless: ['v1-login-refused'] },
  ),
  symptom(
    'incomplete-auth-url',
    /Failed to create an account model[^]{0,8000}?Status code: (?:40[45]|300)/,
    'The auth URL lacks its path.',
    'End auth.url in /v3/auth/tokens, /v2.0/tokens or /auth/v1.0.',
    { store: 'swift', suffix: 'auth.url' },
  ),
  symptom(
    'refused-port',
    /HttpHostConnectException: Connect to ([\w.-]+:\d+)/,
    '$1 refuses connections.',
    "Check the endpoint's host and port.",
    near({ suffix: 'endpoint' }),
  ),
  symptom(
    'silent-port',
    /ConnectTimeoutException: Connect to ([\w.-]+:\d+)/,
    '$1 does not answer. A private or internal endpoint answers only inside its cloud.',
    'Check the endpoint, and on Swift set public to true.',
    near({ suffix: 'endpoint' }),
  ),
  symptom(
    'unknown-host',
    /UnknownHostException: ([\w-]+(?:\.[\w-]+)*)/,
    'The host $1 is unknown.',
    'Check the endpoint.',
    near({ suffix: 'endpoint' }),
  ),
  symptom(
    'not-tls',
    /nrecognized SSL message/,
    'The endpoint speaks plain HTTP, and was asked for HTTPS.',
    'Start the endpoint with http://.',
    near({ suffix: 'endpoint' }),
  ),
  symptom(
    'no-answer',
    /NoHttpResponseException/,
    'The server closed the connection without an answer, as an HTTPS port does when it is sent plain HTTP.',
    'If the endpoint starts with http://, try https://.',
    near({ suffix: 'endpoint' }),
  ),
  symptom(
    'untrusted-certificate',
    /PKIX path (?:building|validation) failed/,
    "Java does not trust the endpoint's certificate, or it has expired.",
    "Add its authority to the trust store of the driver's and the executors' Java.",
    near({ suffix: 'endpoint' }),
  ),
  symptom(
    'exhausted-pool',
    /Timeout waiting for connection from pool/,
    "All connections are in use. Stocator often inherits Hadoop's small fs.s3a default.",
    'Raise fs.cos.connection.maximum, for example to 200.',
    near({ store: 'cos', suffix: 'connection.maximum' }),
  ),
];

const DATA: Symptom[] = [
  symptom(
    'chunked-upload',
    /XAmzContentSHA256Mismatch|using aws-chunked is not supported/,
    'Over plain HTTP the jar signs uploads in chunks, which this server refuses.',
    'Use an https:// endpoint, or set v2.signer.type to true.',
    { store: 'cos', suffix: 'endpoint' },
  ),
  symptom(
    'small-streamed-part',
    /Pipe not connected/,
    "Swift's streaming upload fails on a part that is flushed before 64 KiB.",
    'Set fs.swift2d.service.<service>.nonstreaming.upload to true.',
    near({ store: 'swift', suffix: 'nonstreaming.upload' }),
  ),
  symptom(
    'output-at-root',
    /Object name is missing/,
    "The job writes to the bucket's root.",
    'Write into a folder.',
    near(),
  ),
  symptom(
    'folder-rename',
    /Status code: 404 => ENTITY_DOES_NOT_EXIST[^]{0,4000}?(?:SwiftAPIClient\.rename|copyObject)/,
    'Stocator cannot rename a folder on Swift, which dynamic partition overwrite needs. The old partition may be gone already.',
    "Overwrite each partition's folder by its own path.",
  ),
  symptom(
    'no-local-space',
    /No space available in any of the local directories/,
    'Uploads are buffered on local disk, which is full.',
    'Point fs.cos.buffer.dir at a larger disk, or set fs.cos.fast.upload to true.',
    near({ store: 'cos', suffix: 'buffer.dir' }),
  ),
  symptom(
    'nothing-to-read',
    /Unable to infer schema for \w+/,
    'Stocator showed Spark no file: the job that wrote the path died before _SUCCESS, wrote no rows, or the folder has part- in its name.',
    'Run stocator dataset status on the path.',
    near(),
  ),
  symptom(
    'plus-in-path',
    /Path does not exist: (?:cos|s3d):\/\/\S*\+/,
    'The path does not exist, or an older Stocator has read its + as a space.',
    'Check it with stocator ls. If it is there, use Stocator 1.1.5 or rename it.',
  ),
  symptom(
    'no-such-path',
    /(?:Path does not exist:|FileNotFoundException: (?:Not found|No such object exists)) (?:cos|s3d|swift2d):|NullPointerException[^]{0,600}?ObjectStoreGlobber\.glob/,
    'The path does not exist, has _temporary in it, or is a glob that Stocator cannot match.',
    'Run stocator ls on it.',
    { unless: ['plus-in-path'] },
  ),
];

export const SYMPTOMS = [...STARTING, ...CLASS_PATH, ...CONNECTING, ...DATA];
