import { expect, it } from 'vitest';
import { loadScope } from '../../schemas/deployment/scope.js';
import { explainLog } from '../../schemas/logs/explain-log.js';
import { memoryFiles, pathOf, site } from '../support/memory-files.js';
import { recordedLines } from '../support/recordings.js';

const failures = recordedLines('failures.jsonl');
const EXPECTED = Object.entries({
  'chunked-upload': /upload over http/,
  'small-streamed-part': /small CSV/,
  'unregistered-scheme': /not registered/,
  'no-object-store': /^no scheme/,
  'no-access-key': /^access key missing|case mismatch/,
  'no-secret-key': /^secret key missing/,
  'no-service': /without service/,
  forbidden: /^wrong secret|unknown access key/,
  'no-bucket': /missing bucket/,
  'no-such-path': /missing object/,
  'refused-port': /refused port/,
  'not-tls': /an http port/,
  'no-answer': /an https port/,
  'untrusted-certificate': /certificate/,
  'bad-number': /64M/,
  'success-marker-disabled': /marksuccessful/,
  'output-at-root': /bucket root/,
  'nothing-to-read': /^Parquet/,
  'swift-login-refused': /wrong password|Swift user/,
  'missing-swift-key': /missing region|not configured/,
  'unknown-region': /not in catalog/,
  'no-default-project': /default project/,
  'v1-login-refused': /swiftauth/,
  'incomplete-auth-url': /auth.url without/,
  'folder-rename': /dynamic partition/,
  'hadoop-timeouts': /^Spark 4/,
  'no-jackson': /Jackson/,
  'missing-tenant': /missing tenant/,
  'no-stocator-jar': /^jar missing/,
  'wrong-swift-scheme': /^swift:/,
  'no-aws-sdk': /AWS SDK/,
  'no-joss': /JOSS/,
});
const recorded = (fault) => failures.find((each) => each.fault === fault);
const deploymentOf = ({ conf }) =>
  loadScope({ folder: pathOf('.') }, memoryFiles({ 'core-site.xml': site(conf) }));

it.each(failures)('explains: $fault', async ({ fault, log }) => {
  expect((await explainLog([log])).map(({ name }) => name)).toEqual([
    EXPECTED.find(([, pattern]) => pattern.test(fault))[0],
  ]);
});

it.each([
  ['64M in multipart.size', /multipart.size/],
  ['service name case mismatch', /no service myCOS: write myCos/],
  ['Swift region not in catalog', /mySwift.region \(core-site.xml:\d+\)/],
])('points into the deployment for: %s', async (fault, fix) => {
  expect(await explainLog([recorded(fault).log], deploymentOf(recorded(fault)))).toMatchObject([
    { fix: expect.stringMatching(fix), origin: { line: expect.any(Number) } },
  ]);
});

it("finds a trace across a long log's pieces, and makes no guess at others' exceptions", async () => {
  const noise = 'INFO Finished task 1.0 in stage 2.0\n'.repeat(30_000);
  const foreign =
    'java.net.UnknownHostException: db\njava.lang.NumberFormatException: For input string: "7x"\nS3AFileSystem Status Code: 403\n';
  expect(await explainLog([`Reading cos://a.b/c\n${noise}`, foreign, noise])).toEqual([]);
  expect(
    await explainLog(`${noise}${recorded('Swift wrong password').log}${noise}`.match(/[^]{1,1000}/g)),
  ).toMatchObject([{ name: 'swift-login-refused' }]);
});
