/**
 * A copy of a string, for keeping. One that was cut from a longer string keeps all of that alive, and joining and cutting
 * it again makes the engine copy its characters.
 */
export function detached(text: string): string {
  return ` ${text}`.slice(1);
}
