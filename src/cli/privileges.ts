/** A long run as root should hold no more power than it needs. */

import { becomeUser, canCreateFilesIn } from "../../ffi/privileges.ts";
import type { Settings } from "./settings.ts";

/** Carries out `-Z`. */
export function dropRoot(settings: Settings): void {
  const { user, writePath, rotating, rotateSeconds } = settings;
  if (user === undefined || user === "root" || !becomeUser(user)) return;

  if (writePath === undefined || !rotating) return;
  // The first file may exist and be writable where no second one can be made.
  const folder = writePath.slice(0, writePath.lastIndexOf("/") + 1) || ".";
  const dependsOnTime = rotateSeconds !== undefined && folder.includes("%");
  if (!dependsOnTime && !canCreateFilesIn(folder)) {
    throw new Error(`${folder}: user ${user} cannot create files there, as rotation needs (Permission denied)`);
  }
}

/** Gives back the Deno permissions that a live capture no longer needs. Native functions already bound keep working. */
export function revokeUnneeded(settings: Settings): void {
  if (settings.rotating && settings.writePath !== undefined && needsAllPermissions(settings.writePath)) return;
  const { split, exportPath = split && settings.writePath } = settings.inspect, exports = exportPath !== undefined;
  if (exports && needsAllPermissions(`${exportPath}/`)) return;
  const { parquetPath } = settings.inspect;
  if (parquetPath !== undefined && needsAllPermissions(parquetPath)) return;
  const dissecting = settings.printing;
  // Permission to run any command amounts to every permission anyway.
  if (settings.command !== undefined) return;
  const needed = {
    ffi: false,
    net: dissecting && !settings.numeric,
    sys: (dissecting && !settings.numeric) || settings.process,
    read: dissecting || settings.needsKeys || exports,
    env: dissecting,
    write: settings.rotating || exports || parquetPath !== undefined,
    run: settings.postRotateCommand !== undefined,
  } satisfies Partial<Record<Deno.PermissionName, boolean>>;
  for (const [name, keep] of Object.entries(needed)) {
    if (!keep) Deno.permissions.revokeSync({ name } as Deno.PermissionDescriptor);
  }
}

/** Deno opens files under /dev, such as those of a ring in /dev/shm, only while it has every permission. */
function needsAllPermissions(pattern: string): boolean {
  if (Deno.permissions.querySync({ name: "read" }).state !== "granted") return false;
  const fixed = pattern.split("%")[0];
  try {
    return `${Deno.realPathSync(fixed.slice(0, fixed.lastIndexOf("/") + 1) || ".")}/`.startsWith("/dev/");
  } catch {
    // Opening the file reports what is wrong with its folder.
    return false;
  }
}
