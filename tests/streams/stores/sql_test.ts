import assert from "node:assert/strict";
import { Bytes } from "../../../src/dissect/mod.ts";
import { withoutQuotation } from "../../../src/protocols/stores/secrets.ts";
import { PreparedStatements } from "../../../src/protocols/stores/sql/prepared.ts";
import { readStatement } from "../../../src/protocols/stores/sql/statement.ts";

const read = (sql: string, dialect = "pgsql") => readStatement(Bytes.of(new TextEncoder().encode(sql)), dialect);

Deno.test("the operation is the first keyword, past comments and brackets", () => {
  const statements = ["/* app: 'x' */ select 1", "-- a\n# b\n ((Select 1))", "/*!40101 SET x = 1 */", "-- ping", ""];
  assert.deepEqual(statements.map((sql) => read(sql).operation), ["SELECT", "SELECT", "SET", "QUERY", "QUERY"]);
});

Deno.test("a statement ends where a password begins", () => {
  // The bar marks that place.
  const cases = {
    pgsql: [
      "ALTER ROLE \"a\" ENCRYPTED PASSWORD |'it''s' VALID UNTIL 'infinity'",
      "create user a password /* new */ E|'a\\'b'",
      "CREATE ROLE a PASSWORD |$x$secret$x$",
      "DO $$ BEGIN CREATE ROLE a PASSWORD |'secret'; END $$",
      "SELECT 1; ALTER ROLE a PASSWORD |'secret'",
      "SELECT 1; ALTER ROLE a PASSWORD /* new */ |'secret'",
      "CREATE SUBSCRIPTION s CONNECTION 'host=h password=|secret' PUBLICATION p",
      "SELECT dblink_connect('postgres://app:|secret@h/db')",
      "UPDATE users SET password = |crypt('secret', gen_salt('bf'))",
      "INSERT INTO users (name, user_password) VALUES (|'a', 'secret')",
    ],
    mysql: [
      "CREATE USER 'a'@'%' IDENTIFIED BY |\"secret\"",
      "ALTER USER a IDENTIFIED WITH caching_sha2_password AS |0x2441",
      "GRANT ALL ON *.* TO a IDENTIFIED VIA ed25519 USING PASSWORD(|'secret')",
      "SET PASSWORD = |'new' REPLACE 'old'",
      "CHANGE MASTER TO MASTER_HOST='h', MASTER_PASSWORD=|'secret'",
      "SELECT PASSWORD(|'secret')",
    ],
  };
  for (const [dialect, statements] of Object.entries(cases)) {
    for (const sql of statements) assert.equal(read(sql.replace("|", ""), dialect).target, sql.replace(/\|.*/, "***"));
  }
  assert.equal(withoutQuotation("it isn't right near 'BY 'secret'' at line 1"), "it isn't right near ***");
});

Deno.test("a statement that only names a password stays whole", () => {
  const statements = [
    `SELECT "users"."password" FROM "users" WHERE name = 'a'`,
    `UPDATE "users" SET "password" = $1 WHERE "id" = $2`,
    "UPDATE users SET password = $1",
    "DELETE FROM password_resets WHERE name = 'a'",
  ];
  for (const sql of statements) assert.equal(read(sql).target, sql);
});

Deno.test("prepared statements are bounded and counted", () => {
  let held = 0;
  const warnings = new Set();
  const stream = { hold: (bytes: number) => held += bytes, warn: (loss) => warnings.add(loss) },
    statements = new PreparedStatements();
  const statement = read(`SELECT '${"x".repeat(20_000)}'`);
  for (let round = 0; round < 2; round++) {
    for (let id = 0; id < 1000; id++) statements.set(id, statement, stream);
    assert.deepEqual([statements.get(0), statements.get(999)], [undefined, statement]);
    assert.ok(held > 4e6 && held <= 4 << 20);
    statements.clear(stream);
    assert.equal(held, 0);
  }
  assert.match([...warnings].join(), /^prepared statements forgotten .* 4 MiB/);
});
