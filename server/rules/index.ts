import type { Rule } from '../rule.js';
import { badValue } from './bad-value.js';
import { missingKey } from './missing-key.js';
import { missingPrefix } from './missing-prefix.js';
import { overriddenKey } from './overridden-key.js';
import {
  brokenInclude,
  externalContent,
  limitExceeded,
  malformedProperties,
  malformedXml,
} from './reader-faults.js';
import { strayService } from './stray-service.js';
import { unknownKey } from './unknown-key.js';
import { unregisteredScheme } from './unregistered-scheme.js';
import { wrongScope } from './wrong-scope.js';

export const RULES: Rule[] = [
  malformedXml,
  malformedProperties,
  brokenInclude,
  externalContent,
  limitExceeded,
  missingPrefix,
  unknownKey,
  wrongScope,
  overriddenKey,
  badValue,
  unregisteredScheme,
  missingKey,
  strayService,
];
