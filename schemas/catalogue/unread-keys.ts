/** A key that Stocator's manual names, or its code declares, and that the jar never reads. */
export interface UnreadKey {
  /** The key that does what was meant. `<service>` stands for a service's name. */
  instead?: string;
}

const UNREAD: [RegExp, string?][] = [
  [/^(fs\.(?:cos|s3d)\.[^.]+)\.iam\.api\.token$/, '$1.iam.token'],
  [/^fs\.cos\.client\.request\.timeout$/, 'fs.cos.request.timeout'],
  [/^fs\.cos\.block\.size$/, 'fs.cos.<service>.block.size'],
  [/^fs\.cos\.experimental\.input\.fadvise$/, 'fs.cosexperimental.input.fadvise'],
  [/^spark\.storlets\.csv\.(max_record_len|max_offset)$/, 'spark.storlets.$1'],
  [/^fs\.cos\.env\.https?\.proxy$/],
];

export function unreadKey(key: string): UnreadKey | undefined {
  const [pattern, instead] = UNREAD.find(([each]) => each.test(key)) ?? [];
  return pattern && { instead: instead && key.replace(pattern, instead) };
}

/** What people carry over from hadoop-openstack. Stocator ignores these, and nothing is lost by it. */
export const HARMLESS_LEFTOVER =
  /^fs\.swift(2d)?\.service\.[^.]+\.(auth\.endpoint\.prefix|https?\.port|apikey|use\.get\.auth|location-aware)$/;

/** Tencent's and Alibaba's connectors use `fs.cos.` too. */
export const OTHER_COS_CONNECTOR =
  /^fs\.cos\.(userinfo\.|bucket\.[^.]+\.|local_block_size$|maxRetries$|accessKeyId$|accessKeySecret$)/;
