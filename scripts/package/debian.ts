/** The Debian package. It holds the program unpacked, with the Deno that runs this script, so it needs no cache. */

import { createHash } from "node:crypto";
import { lstatSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { VERSION } from "../../src/cli/program.ts";
import { copyFiles, EXECUTABLE, fill, put, source, tool } from "./files.ts";
import type { Library, Program } from "./program.ts";

const ARCHITECTURES = { x86_64: "amd64", aarch64: "arm64" };
/** The variables are those that Debian's own tools read. */
const MAINTAINER = `${Deno.env.get("DEBFULLNAME") ?? "The wiredump authors"} <${
  Deno.env.get("DEBEMAIL") ?? "maintainers@wiredump.invalid"
}>`;

/** Builds the package in `output`, by way of the empty folder `root`, and gives its name. */
export async function buildDebian(program: Program, root: string, output: string): Promise<string> {
  if (Deno.build.os !== "linux") throw new Error("the Debian package holds the installed Deno, so build it on Linux");
  const architecture = ARCHITECTURES[Deno.build.arch], name = `wiredump_${VERSION}_${architecture}.deb`;
  const epoch = Deno.env.get("SOURCE_DATE_EPOCH");
  const values = {
    VERSION,
    MAINTAINER,
    ARCHITECTURE: architecture,
    DATE: (epoch ? new Date(Number(epoch) * 1000) : new Date()).toUTCString().replace("GMT", "+0000"),
    DENO_VERSION: Deno.version.deno,
    LIBRARIES: program.libraries.map(describeLibrary).join("\n .\n"),
  };
  putProgram(program, root);
  putSharedFiles(root, values);
  putControlFiles(root, values);
  // xz would take ten times as long.
  await tool("dpkg-deb", ["--root-owner-group", "-Zgzip", "-z6", "--build", root, join(output, name)]);
  return name;
}

function putProgram(program: Program, root: string): void {
  const folder = join(root, "usr/lib/wiredump");
  copyFiles(program.folder, folder);
  put(join(folder, "wiredump"), readFileSync(Deno.execPath()), EXECUTABLE);
  mkdirSync(join(root, "usr/bin"));
  symlinkSync("../lib/wiredump/launcher", join(root, "usr/bin/wiredump"));
}

function putSharedFiles(root: string, values: Record<string, string>): void {
  const compress = (text: string) => gzipSync(text, { level: 9 });
  const files = {
    "lib/systemd/system/wiredump@.service": source("packaging/wiredump@.service")
      .replace("/usr/local/bin/", "/usr/bin/").replace(/^Environment=WIREDUMP_CACHE=.*\n/m, ""),
    "usr/share/man/man1/wiredump.1.gz": compress(source("packaging/wiredump.1")),
    "usr/share/bash-completion/completions/wiredump": source("packaging/wiredump.bash"),
    "usr/share/zsh/vendor-completions/_wiredump": source("packaging/_wiredump"),
    "usr/share/fish/vendor_completions.d/wiredump.fish": source("packaging/wiredump.fish"),
    "usr/share/doc/wiredump/copyright": fill(source("packaging/debian/copyright"), values),
    "usr/share/doc/wiredump/changelog.gz": compress(fill(source("packaging/debian/changelog"), values)),
    "usr/share/lintian/overrides/wiredump": source("packaging/debian/lintian-overrides"),
  };
  for (const [path, content] of Object.entries(files)) put(join(root, path), content);
}

/** It lists what is below `root`, so it comes last. */
function putControlFiles(root: string, values: Record<string, string>): void {
  let sums = "", kibibytes = 0;
  for (const path of readdirSync(root, { recursive: true, encoding: "utf8" }).sort()) {
    const file = join(root, path), status = lstatSync(file);
    // Debian Policy 5.6.20 rounds each file up, and counts anything else as one.
    kibibytes += status.isFile() ? Math.ceil(status.size / 1024) : 1;
    if (status.isFile()) sums += `${createHash("md5").update(readFileSync(file)).digest("hex")}  ${path}\n`;
  }
  put(join(root, "DEBIAN/md5sums"), sums);
  put(join(root, "DEBIAN/control"), fill(source("packaging/debian/control"), { ...values, SIZE: String(kibibytes) }));
  for (const name of ["postinst", "prerm", "postrm"]) {
    put(join(root, "DEBIAN", name), source(`packaging/debian/${name}`), EXECUTABLE);
  }
}

/** In a field of several lines, each begins with a space, and a dot stands for an empty one. */
function describeLibrary({ name, version, licence }: Library): string {
  return [`${name} ${version}:`, "", ...licence.split(/\r?\n/)].map((line) => ` ${line.trim() || "."}`).join("\n");
}
