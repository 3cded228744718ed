/** The Debian packages that tests need beyond Deno, and how to tell that each is there. */

const PROBES = {
  "libpcap0.8": () => ["libpcap.so.1", "libpcap.so.0.8"].some(loads),
  "iproute2": () => runs("ip", "-V"),
  "util-linux": () => runs("unshare", "--version"),
  "nftables": () => runs("nft", "--version"),
  "dbus": () => runs("dbus-daemon", "--version") && runs("dbus-uuidgen", "--version"),
  "tcpdump": () => runs("tcpdump", "-r", "/dev/null", "--version"),
  "tshark": () => runs("tshark", "--version"),
  "nginx-light": () => runs("nginx", "-v"),
  "curl": () => runs("curl", "--version"),
  "ethtool": () => runs("ethtool", "--version"),
  "openssl": () => runs("openssl", "version"),
  "jq": () => runs("jq", "--version"),
  "chromium": () => runs("chromium", "--version"),
  "poppler-utils": () => runs("pdftotext", "-v"),
};

type TestPackage = keyof typeof PROBES;

export function isInstalled(name: TestPackage): boolean {
  return PROBES[name]();
}

export function missingPackages(): TestPackage[] {
  return (Object.keys(PROBES) as TestPackage[]).filter((name) => !isInstalled(name));
}

export function runs(command: string, ...args: string[]): boolean {
  try {
    return new Deno.Command(command, { args }).outputSync().success;
  } catch {
    return false;
  }
}

function loads(library: string): boolean {
  try {
    Deno.dlopen(library, {}).close();
    return true;
  } catch {
    return false;
  }
}
