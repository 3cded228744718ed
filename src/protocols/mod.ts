import type { Tables } from "../dissect/tables.ts";
import { ProtocolLoader } from "./loader.ts";

const LOADER = await new ProtocolLoader().loadAll();

/** The dispatch tables with every protocol bound. They never change, so sharing them shares no state. */
export const ALL_PROTOCOLS: Tables = LOADER.tables;

/** The same in tables of the caller's own, which may be changed. */
export const copyOfAllProtocols = (): Tables => LOADER.copyTables();
