import { stocatorInName } from '../../schemas/target.js';

export const JAR_CLASS_PATH = process.env.STOCATOR_CLASSPATH ?? '';

const found = stocatorInName(JAR_CLASS_PATH);
if (!found)
  throw new Error('STOCATOR_CLASSPATH must name a jar like stocator-1.1.5.jar, then its dependencies.');

/** The supplied jar, as a target. */
export const JAR_VERSION = found.version + (found.build === 'ibm' ? '-ibm-sdk' : '');
