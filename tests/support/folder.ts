/** A temporary folder, removed on disposal. */
export class Folder implements Disposable {
  readonly root: string = Deno.makeTempDirSync({ prefix: "wiredump-" });

  path(name: string): string {
    return `${this.root}/${name}`;
  }

  /** Creates a file and gives its path. */
  write(name: string, content: string | Uint8Array): string {
    Deno.writeFileSync(this.path(name), typeof content === "string" ? new TextEncoder().encode(content) : content);
    return this.path(name);
  }

  names(): string[] {
    return [...Deno.readDirSync(this.root)].map(({ name }) => name).sort();
  }

  [Symbol.dispose](): void {
    Deno.removeSync(this.root, { recursive: true });
  }
}
