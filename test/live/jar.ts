import { inject } from 'vitest';
import { stocatorInName } from '../../schemas/target.js';
import { askSpark } from '../jvm/java.js';
import { cosKeys, swiftV1Keys } from '../support/services.js';

export const JAR_CLASS_PATH = process.env.STOCATOR_CLASSPATH ?? '';

const found = stocatorInName(JAR_CLASS_PATH);
if (!found)
  throw new Error('STOCATOR_CLASSPATH must name a jar like stocator-1.1.5.jar, then its dependencies.');

/** The supplied jar, as a target. */
export const JAR_VERSION = found.version + (found.build === 'ibm' ? '-ibm-sdk' : '');

/** Ceph and Swift as the jar can use them: it needs signature V2 over plain HTTP, and each version logs in to Swift by `basic`. */
export function jarBackEnds() {
  const endpoints = inject('endpoints');
  const conf = {
    ...cosKeys(endpoints, { 'v2.signer.type': true }),
    ...swiftV1Keys(endpoints, { 'nonstreaming.upload': true }),
  };
  return [
    { store: 'cos', conf, host: (bucket) => `cos://${bucket}.lake` },
    { store: 'swift', conf, host: (bucket) => `swift2d://${bucket}.lab` },
  ];
}

export const askStocator = (questions, hadoop) => askSpark(questions, { hadoop, classPath: JAR_CLASS_PATH });
