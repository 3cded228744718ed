/** The keys of `-E`, as plain data that can be sent to another thread. */

export type CipherName = "none" | "des" | "3des" | "blowfish" | "cast128" | "aes128" | "aes192" | "aes256";

export interface Secret {
  readonly cipher: CipherName;
  readonly key: Uint8Array;
  /** How many bytes of integrity check follow the ciphertext. */
  readonly checkLength: number;
}

/** Secrets by the traffic that they open: see the three names below. */
export type Secrets = ReadonlyMap<string, Secret>;

/** For ESP packets that have no secret of their own. */
export const ANY_ESP = "esp";

export function espSelector(spi: number, destination: string): string {
  return `esp ${spi} ${destination}`;
}

/** `cookies` is the initiator's and then the responder's, in lower-case hexadecimal. */
export function ikeSelector(fromInitiator: boolean, cookies: string): string {
  return `ike ${fromInitiator} ${cookies}`;
}
