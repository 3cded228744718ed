/** What is known of Redis's commands, by their names in capitals. */

const names = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

/** The commands whose arguments may hold a password, which an error may quote. */
export const WITH_SECRETS = names("AUTH HELLO ACL CONFIG MIGRATE SENTINEL");

/** Each is answered once for every channel, by a value that begins with its own name. */
export const SUBSCRIPTIONS = names("SUBSCRIBE PSUBSCRIBE SSUBSCRIBE UNSUBSCRIBE PUNSUBSCRIBE SUNSUBSCRIBE");

/**
 * These have a key or a channel first, and so do the commands of modules, which have a dot in their names. Any other may
 * be a misspelt or renamed AUTH, so its arguments stay out of records.
 */
const KEYED = names(
  `APPEND BITCOUNT BITFIELD BITFIELD_RO BITPOS BLMOVE BLPOP BRPOP BRPOPLPUSH BZPOPMAX BZPOPMIN COPY DECR DECRBY DEL DUMP
   EXISTS EXPIRE EXPIREAT EXPIRETIME GEOADD GEODIST GEOHASH GEOPOS GEORADIUS GEORADIUS_RO GEORADIUSBYMEMBER
   GEORADIUSBYMEMBER_RO GEOSEARCH GEOSEARCHSTORE GET GETBIT GETDEL GETEX GETRANGE GETSET HDEL HEXISTS HEXPIRE HEXPIREAT
   HEXPIRETIME HGET HGETALL HGETDEL HGETEX HINCRBY HINCRBYFLOAT HKEYS HLEN HMGET HMSET HPERSIST HPEXPIRE HPEXPIREAT
   HPEXPIRETIME HPTTL HRANDFIELD HSCAN HSET HSETEX HSETNX HSTRLEN HTTL HVALS INCR INCRBY INCRBYFLOAT LCS LINDEX LINSERT
   LLEN LMOVE LPOP LPOS LPUSH LPUSHX LRANGE LREM LSET LTRIM MGET MOVE MSET MSETNX PERSIST PEXPIRE PEXPIREAT PEXPIRETIME
   PFADD PFCOUNT PFMERGE PSETEX PTTL PUBLISH RENAME RENAMENX RESTORE RPOP RPOPLPUSH RPUSH RPUSHX SADD SCARD SDIFF
   SDIFFSTORE SET SETBIT SETEX SETNX SETRANGE SINTER SINTERSTORE SISMEMBER SMEMBERS SMISMEMBER SMOVE SORT SORT_RO SPOP
   SPUBLISH SRANDMEMBER SREM SSCAN STRLEN SUBSTR SUNION SUNIONSTORE TOUCH TTL TYPE UNLINK VADD VCARD VDIM VEMB VGETATTR
   VINFO VREM VSETATTR VSIM WATCH XACK XACKDEL XADD XAUTOCLAIM XCLAIM XDEL XDELEX XLEN XPENDING XRANGE XREVRANGE XSETID
   XTRIM ZADD ZCARD ZCOUNT ZDIFFSTORE ZINCRBY ZINTERSTORE ZLEXCOUNT ZMSCORE ZPOPMAX ZPOPMIN ZRANDMEMBER ZRANGE ZRANGEBYLEX
   ZRANGEBYSCORE ZRANGESTORE ZRANK ZREM ZREMRANGEBYLEX ZREMRANGEBYRANK ZREMRANGEBYSCORE ZREVRANGE ZREVRANGEBYLEX
   ZREVRANGEBYSCORE ZREVRANK ZSCAN ZSCORE ZUNIONSTORE`,
);
/** The commands that have a count of keys just before their first key. */
// deno-fmt-ignore
const COUNTED_KEYS: Readonly<Record<string, number | undefined>> = {
  EVAL: 3, EVAL_RO: 3, EVALSHA: 3, EVALSHA_RO: 3, FCALL: 3, FCALL_RO: 3, BLMPOP: 3, BZMPOP: 3, LMPOP: 2, ZMPOP: 2,
  SINTERCARD: 2, ZDIFF: 2, ZINTER: 2, ZINTERCARD: 2, ZUNION: 2,
};
// deno-fmt-ignore
const LATER_KEYS: Readonly<Record<string, number | undefined>> = {
  BITOP: 2, MEMORY: 2, OBJECT: 2, XGROUP: 2, XINFO: 2, MIGRATE: 3,
};
/** These commands have their keys after the word STREAMS, which may follow this many words. */
const STREAM_READS = names("XREAD XREADGROUP"), MAX_STREAM_OPTIONS = 11;

/** The common commands that are in none of the lists above. */
const OTHERS = names("AUTH CLIENT EXEC HELLO INFO MULTI PING REPLCONF SCAN SELECT");

/** Tells a command from an answer that is a list of strings. */
export function isKnown(name: string): boolean {
  return name in COUNTED_KEYS || [KEYED, SUBSCRIPTIONS, STREAM_READS, OTHERS].some((list) => list.has(name));
}

/** How many of a command's words say what it does, and to which key. */
export function wordsNeeded(name: string): number {
  if (STREAM_READS.has(name)) return MAX_STREAM_OPTIONS + 2;
  return name === "CLIENT" ? 3 : 1 + (COUNTED_KEYS[name] ?? LATER_KEYS[name] ?? 1);
}

export function firstKey(name: string, words: readonly string[]): string | undefined {
  if (KEYED.has(name) || SUBSCRIPTIONS.has(name) || name.includes(".")) return words[1];
  if (STREAM_READS.has(name)) return words[words.findIndex((word) => /^streams$/i.test(word)) + 1 || words.length];
  const counted = COUNTED_KEYS[name];
  if (counted !== undefined) return Number(words[counted - 1]) > 0 ? words[counted] : undefined;
  return words[LATER_KEYS[name] ?? words.length] || undefined;
}
