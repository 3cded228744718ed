import assert from "node:assert/strict";
import { createCipheriv, createHmac, randomBytes } from "node:crypto";
import { nativeAlgorithms } from "../../ffi/tls_crypto.ts";
import { builtInOpener } from "../../src/protocols/security/tls/aead.ts";

Deno.test("libcrypto and node:crypto open the same records, and refuse the same", () => {
  const native = nativeAlgorithms();
  for (const [name, keyLength] of [["aes-128-gcm", 16], ["aes-256-gcm", 32], ["chacha20-poly1305", 32]]) {
    for (const open of [native[name], builtInOpener(name)]) {
      const opened = [0, 1, 15, 16, 1000, 40_000, 40_000, 70_000, 0].map((length) => {
        const [key, nonce, header, text] = [keyLength, 12, 5, length].map((size) => new Uint8Array(randomBytes(size)));
        const cipher = createCipheriv(name, key, nonce, { authTagLength: 16 }).setAAD(header);
        const sealed = Uint8Array.from([...cipher.update(text), ...cipher.final(), ...cipher.getAuthTag()]);
        const flipped = (bytes) => bytes.with(0, bytes[0] ^ 1);
        assert.equal(open(flipped(key), nonce, header, sealed), undefined);
        assert.equal(open(key, flipped(nonce), header, sealed), undefined);
        assert.equal(open(key, nonce, flipped(header), sealed), undefined);
        assert.equal(open(key, nonce, header, flipped(sealed)), undefined);
        assert.equal(open(key, nonce, header, sealed.subarray(0, 15)), undefined);
        return [open(key, nonce, header, sealed), text];
      });
      // A later record leaves the text of an earlier one as it is.
      for (const [actual, expected] of opened) assert.deepEqual(actual, expected);
    }
  }
});

Deno.test("libcrypto's HMAC agrees with node:crypto's, also on empty input", () => {
  const native = nativeAlgorithms();
  for (const hash of ["sha256", "sha384"]) {
    for (
      const [key, message] of [[32, 13], [0, 20], [200, 0], [48, 5000]].map((sizes) => sizes.map((n) => randomBytes(n)))
    ) {
      assert.equal(native[hash](key, message).toHex(), createHmac(hash, key).update(message).digest("hex"));
    }
  }
});
