import type { Tables } from "../dissect/tables.ts";
import { bindApplications } from "./bindings/applications.ts";
import { bindBridging } from "./bindings/bridging.ts";
import { bindControl } from "./bindings/control.ts";
import { bindFiles } from "./bindings/files.ts";
import { bindHousekeeping } from "./bindings/housekeeping.ts";
import { bindLinks } from "./bindings/links.ts";
import { bindManagement } from "./bindings/management.ts";
import { bindRouting } from "./bindings/routing.ts";
import { bindOptional } from "./bindings/optional.ts";
import { bindSecurity } from "./bindings/security.ts";
import { bindTunnels } from "./bindings/tunnels.ts";
import { createEverydayTables } from "./everyday.ts";

/** The dispatch tables, with every protocol bound. */
export function createTables(): Tables {
  return completeTables(createEverydayTables());
}

/** Binds every protocol that is not an everyday one. */
export function completeTables(tables: Tables): Tables {
  tables.stopPostponing();
  bindHousekeeping(tables);
  bindOptional(tables);
  bindLinks(tables);
  bindBridging(tables);
  bindTunnels(tables);
  bindControl(tables);
  bindRouting(tables);
  bindFiles(tables);
  bindSecurity(tables);
  bindApplications(tables);
  bindManagement(tables);
  return tables;
}
