/** The processes at the ends of a packet, and the comment that carries them along with it and into pcapng files. */

/** Where `/proc` is closed to us, all that is known is the user who made the socket. */
export interface Process {
  readonly pid?: number;
  readonly name?: string;
  readonly uid: number;
  readonly container?: string;
}

/** The processes of a packet's sender and of its receiver. */
export type Ends = readonly [Process | undefined, Process | undefined];

export const NO_ENDS: Ends = [undefined, undefined];

const ROLES = ["sender", "receiver"] as const;
const JSON_STRING = String.raw`"(?:[ !#-[\]-~]|\\["\\bfnrt]|\\u[\da-f]{4}){0,255}"`;
const [SENDER, RECEIVER] = ROLES.map((role) =>
  String.raw`${role}(?: name=(${JSON_STRING}) pid=(\d{1,9}))? uid=(\d{1,10})(?: container=([\da-f]{64}))?`
);
const COMMENT = new RegExp(`^process: (?:${SENDER}(?:; |$))?(?:${RECEIVER})?$`);

export function isSameProcess(one: Process | undefined, other: Process | undefined): boolean {
  return one?.pid === other?.pid && one?.name === other?.name && one?.uid === other?.uid &&
    one?.container === other?.container;
}

/** As in `curl[4711]`. */
export function labelOf({ name, pid }: Process): string | undefined {
  return pid === undefined ? undefined : `${name}[${pid}]`;
}

/** Such as `process: sender name="curl" pid=4711 uid=0; receiver uid=33`. It is all printable ASCII. */
export function commentOf(ends: Ends): string | undefined {
  const parts = ends.flatMap((process, index) => {
    if (process === undefined) return [];
    const { pid, name = "", uid, container } = process;
    const identity = pid === undefined ? "" : ` name=${asciiJson(name)} pid=${pid}`;
    return `${ROLES[index]}${identity} uid=${uid}${container === undefined ? "" : ` container=${container}`}`;
  });
  return parts.length === 0 ? undefined : `process: ${parts.join("; ")}`;
}

/** A comment of any other form names nobody. */
export function endsIn(comment: string): Ends {
  const groups: readonly (string | undefined)[] = COMMENT.exec(comment) ?? [];
  const process = ([name, pid, uid, container]: typeof groups): Process | undefined =>
    uid === undefined ? undefined : {
      pid: pid === undefined ? undefined : Number(pid),
      name: name && JSON.parse(name),
      uid: Number(uid),
      container,
    };
  return [process(groups.slice(1, 5)), process(groups.slice(5))];
}

const MAX_REMEMBERED = 4096;

/** Makes something of each packet's processes. Many packets have the same, so results are remembered. */
export function byComment<Result>(make: (ends: Ends) => Result): (comment: string | undefined) => Result {
  const results = new Map<string, Result>(), ofNobody = make(NO_ENDS);
  return (comment) => {
    if (comment === undefined) return ofNobody;
    if (results.size === MAX_REMEMBERED) results.clear();
    if (!results.has(comment)) results.set(comment, make(endsIn(comment)));
    return results.get(comment)!;
  };
}

function asciiJson(text: string): string {
  return JSON.stringify(text).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
