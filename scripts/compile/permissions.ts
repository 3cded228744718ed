/** What the built program may do. It lacks only what no run needs: importing from the network, and most of the environment. */
export const PERMISSIONS: readonly string[] = [
  "--allow-read",
  "--allow-write",
  "--allow-net",
  "--allow-ffi",
  "--allow-run=nice",
  "--allow-env=TZ,WIREDUMP_INVOKED_AS",
];
