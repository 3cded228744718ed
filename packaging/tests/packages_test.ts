import assert from "node:assert/strict";
import { VERSION } from "../../src/cli/program.ts";
import { listening, send } from "../../tests/live/support.ts";
import { FIRST_LINE, ROOT, sh, unitCommand } from "../../tests/shipping/support.ts";
import { portsIn } from "../../tests/support/captures.ts";
import { Folder } from "../../tests/support/folder.ts";
import { Namespace } from "../../tests/support/namespace.ts";
import { Program } from "../../tests/support/program.ts";
import { checkInstalled, succeeds } from "./installed.ts";

const READ_SAMPLE = "-ntc1 -r $ROOT/testdata/sample.pcap";

Deno.test("the packages", async (test) => {
  using folder = new Folder();
  Deno.chmodSync(folder.root, 0o755);
  const run = (line, env = {}) => succeeds(line, folder.root, env);
  // npm runs as on a machine that has Node and no Deno.
  await run("mkdir tools; for tool in node npm npx; do ln -s $(command -v $tool) tools; done");
  const onlyNode = { PATH: `${folder.path("tools")}:/usr/bin:/bin`, npm_config_prefer_offline: "true" };

  await test.step("are built with checksums, whatever the umask", async () => {
    await run("umask 077; deno task --config $ROOT/deno.json package --output=$PWD/out");
    assert.match(await run("cd out; sha256sum --check SHA256SUMS"), /^wiredump_.*\.deb: OK\nwiredump-.*\.tgz: OK\n$/);
    const { code, stderr } = await sh("deno task -q package rpm", { cwd: ROOT });
    assert.deepEqual([code, stderr], [1, "package: the packages are deb and npm, not rpm\n"]);
  });

  await test.step("Debian's", async (test) => {
    const dpkg = "dpkg --root=$PWD/root --log=/dev/null --force-script-chrootless --force-depends";
    await run(`mkdir -p root/var/lib/dpkg; ${dpkg} --install out/*.deb`);
    const command = folder.path("root/usr/bin/wiredump");

    await test.step("depends on libpcap, and on nothing that apt cannot find", async () => {
      assert.match(await run("dpkg-deb --field out/*.deb Depends"), /libpcap0\.8/);
      assert.ok(
        (await run("apt-get install --simulate --reinstall ./out/*.deb")).includes(`Conf wiredump (${VERSION}`),
      );
    });

    await test.step("has the manual page, completions and licences, and files that match their sums", async () => {
      await run(`set -e; cd root/usr/share; zcat man/man1/wiredump.1.gz | cmp - $ROOT/packaging/wiredump.1
        cmp bash-completion/completions/wiredump $ROOT/packaging/wiredump.bash
        cmp zsh/vendor-completions/_wiredump $ROOT/packaging/_wiredump
        cmp fish/vendor_completions.d/wiredump.fish $ROOT/packaging/wiredump.fish`);
      const copyright = await run("cat root/usr/share/doc/wiredump/copyright");
      for (const name of ["hyparquet-writer", "hyparquet", "Deno"]) assert.match(copyright, new RegExp(` ${name} \\d`));
      assert.equal(await run(`${dpkg} --verify wiredump`), "");
    });

    await checkInstalled(test, command);

    await test.step("has a unit whose command captures with one capability and no home", async () => {
      using net = new Namespace();
      Deno.chmodSync(net.root, 0o777);
      const unit = (await run("cat root/lib/systemd/system/wiredump@.service")).replace(
        " /usr/bin/wiredump",
        ` ${command}`,
      );
      assert.equal(
        await run(`systemd-analyze verify --man=no ${folder.write("wiredump@right.service", unit)} 2>&1`),
        "",
      );
      const user = "--reuid=65534 --regid=65534 --clear-groups --inh-caps=+net_raw --ambient-caps=+net_raw";
      const line = unitCommand(unit, { instance: "right", unescaped: "right", state: net.root });
      await using service = await listening(new Program(["sh", "-c", `exec env -i setpriv ${user} ${line}`]));
      await send([1, 2, 3]);
      assert.equal((await service.stop("SIGTERM")).code, 0);
      assert.deepEqual(await portsIn(net.path("right.pcap00")), [1, 2, 3]);
    });

    await test.step("leaves nothing when it is removed", async () => {
      await run(`${dpkg} --purge wiredump`);
      assert.equal(await run("ls root"), "var\n");
    });
  });

  await test.step("npm's, from the tarball", async (test) => {
    await run("npm install --global --prefix 'npm prefix' ./out/*.tgz", onlyNode);
    await checkInstalled(test, folder.path("npm prefix/bin/wiredump"));
    assert.match(await run("cat npm*/lib/node_modules/wiredump/dist/npm/THIRD_PARTY_LICENSES"), /^hyparquet-writer /m);
  });

  await test.step("npm's, in a project that runs no install scripts, and without Deno's executable", async () => {
    await run("mkdir project; cd project; echo {} >package.json; npm install --ignore-scripts ../out/*.tgz", onlyNode);
    assert.equal(await run(`cd project; npx --no-install wiredump ${READ_SAMPLE}`, onlyNode), FIRST_LINE);
    const failure = await run("cd project/node_modules; rm -r @deno; .bin/wiredump --version 2>&1; echo $?");
    assert.match(failure, /^wiredump: Deno's executable is missing.*\n1\n$/);
  });

  await test.step("npm's, from Git, globally and in a project", async () => {
    // A repository of the files as they are now, committed or not.
    await run(`set -e; git init -q repository; export GIT_DIR=$PWD/repository/.git GIT_WORK_TREE=$ROOT; cd $ROOT
      git add -A -- . ':!testdata'; git -c user.name=test -c user.email=test@example.com commit -qm test`);
    const url = `git+file://${folder.path("repository")}`;
    await Promise.all([
      run(`npm install --global --prefix global ${url}`, onlyNode),
      run(`mkdir local; cd local; echo {} >package.json; npm install ${url}`, onlyNode),
    ]);
    for (const command of ["global/bin/wiredump", "local/node_modules/.bin/wiredump"]) {
      assert.equal(await run(`${command} ${READ_SAMPLE}`, onlyNode), FIRST_LINE);
    }
  });
});

Deno.test("actionlint accepts the release workflow, and ShellCheck the packages' scripts", async () => {
  assert.equal(await succeeds("actionlint .github/workflows/release.yml", ROOT), "");
  assert.equal(await succeeds("shellcheck scripts/package/*.sh packaging/debian/p*", ROOT), "");
});
