import { join } from 'node:path';
import { originOf } from '../../schemas/deployment/entry.js';
import { hasNewSwiftLogin } from '../../schemas/services/swift-start-up.js';
import { stocatorInName, stocatorName } from '../../schemas/target.js';
import type { Examination, StepDefinition } from './examination.js';
import { jarsAt, type Jar } from './jars.js';
import { pass, skip, type Outcome } from './report.js';

/** A library, by a class in it, and by its jar's name where the jar cannot be opened. */
type Library = [title: string, entry: string, name: RegExp];

const STOCATOR: Library = ['Stocator', 'com/ibm/stocator/fs/ObjectStoreFileSystem.class', /stocator/i];
const AWS: Library[] = [
  ['aws-java-sdk-core', 'com/amazonaws/AmazonServiceException.class', /aws-java-sdk-(core|bundle)/],
  ['aws-java-sdk-s3', 'com/amazonaws/services/s3/AmazonS3.class', /aws-java-sdk-(s3|bundle)/],
];
const IBM: Library[] = [
  ['ibm-cos-java-sdk', 'com/ibm/cloud/objectstorage/services/s3/AmazonS3.class', /ibm-cos-java-sdk/],
];
const JOSS: Library = ['joss', 'org/javaswift/joss/client/', /joss/];
const JACKSON: Library = [
  'jackson-mapper-asl',
  'org/codehaus/jackson/map/ObjectMapper.class',
  /jackson-mapper-asl/,
];
const JSON_SIMPLE: Library = ['json-simple', 'org/json/simple/JSONObject.class', /json-simple/];

const holds = ({ name, index }: Jar, [, entry, pattern]: Library) =>
  index?.length ? index.includes(entry) : pattern.test(name);

export const classPathStep: StepDefinition = {
  name: 'class path',
  isIndependent: true,
  async run(examination) {
    const {
      deployment,
      connection,
      environment: { SPARK_HOME },
    } = examination;
    const { actual, target } = deployment;
    const entriesOf = (key: string, separator: RegExp) =>
      actual
        .get(key)
        ?.text.split(separator)
        .map((entry) => entry.trim())
        .filter(Boolean) ?? [];
    const jarsOf = async (entries: string[]) => (await Promise.all(entries.map(jarsAt))).flat();
    const packages = entriesOf('spark.jars.packages', /,/);
    const shared = await jarsOf([
      ...entriesOf('spark.jars', /,/),
      ...entriesOf('spark.yarn.dist.jars', /,/),
      ...packages,
      ...(SPARK_HOME ? [join(SPARK_HOME, 'jars', '*')] : []),
    ]);
    const [driver = [], executor = []] = await Promise.all(
      ['driver', 'executor'].map(async (side) => [
        ...(await jarsOf(entriesOf(`spark.${side}.extraClassPath`, /;|(?<!\b[a-z]):/i))),
        ...shared,
      ]),
    );

    const [first, ...others] = driver.filter((jar) => holds(jar, STOCATOR));
    const seesAll = Boolean(SPARK_HOME) && driver.every(({ index }) => index);
    const fault = (status: 'warn' | 'fail', detail: string, fix: string): Outcome => {
      const entry = (actual.get('spark.jars') ?? actual.get('spark.driver.extraClassPath'))?.entry;
      return { status, detail, fix, origin: entry && originOf(entry) };
    };
    if (!first)
      return seesAll
        ? fault(
            'fail',
            "Stocator is neither in SPARK_HOME's jars nor named in the configuration.",
            'Add its jar to spark.jars.',
          )
        : skip("No Stocator jar is in sight. Set SPARK_HOME to have Spark's own jars checked.");
    const found = stocatorInName(first.name);
    const title = found
      ? stocatorName({ ...target, stocator: found.version, build: found.build })
      : first.name;
    const rival = others.find(({ name }) => name !== first.name);
    if (rival)
      return fault('warn', `Both ${first.name} and ${rival.name} are on the class path.`, 'Remove one.');
    if (!first.index) return skip(`${title} is named, and is not on this machine to be checked.`);
    if (first.index.length === 0) return fault('fail', `${first.name} is not a jar.`, 'Download it again.');
    if (found && title !== stocatorName(target))
      return fault(
        'warn',
        `The jar is ${title}, and the target ${stocatorName(target)}.`,
        'Set the target in stocator.json.',
      );

    const needs = librariesOf(examination, found?.build ?? target.build);
    const lacking = (jars: Jar[]) =>
      needs
        .filter((library) => !jars.some((jar) => holds(jar, library)))
        .map(([name]) => name)
        .join(' and ');
    if (lacking(driver)) {
      return fault(
        seesAll ? 'fail' : 'warn',
        `${title} needs ${lacking(driver)} for ${connection.scheme}://, which is not ${seesAll ? 'on the class path' : 'among the jars in sight'}.`,
        'Add it to spark.jars.',
      );
    }
    if (lacking(executor) && !actual.get('spark.master')?.text.startsWith('local')) {
      return fault(
        'warn',
        `Only the driver gets ${lacking(executor)}.`,
        'Set spark.executor.extraClassPath too, unless the executors have it already.',
      );
    }
    return pass(`${title} is there with its dependencies, for the executors too.`);
  },
};

function librariesOf({ connection, environment }: Examination, build: string): Library[] {
  if (connection.store === 'cos') return [STOCATOR, ...(build === 'ibm' ? IBM : AWS)];
  const usesJsonSimple =
    !hasNewSwiftLogin(connection.target) && connection.settings['auth.method'] === 'keystoneV3';
  // Spark 3 has Jackson 1 among its own jars, so it can be missed only where those are in sight.
  return [
    STOCATOR,
    JOSS,
    ...(environment.SPARK_HOME ? [JACKSON] : []),
    ...(usesJsonSimple ? [JSON_SIMPLE] : []),
  ];
}
